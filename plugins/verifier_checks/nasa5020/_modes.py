"""What the standard asks for, and these checks leave out."""

from verifier import Mode

OWN_MODES = [
    Mode("locking", "Locking features (4.6)", method="nasa5020", occurs=lambda fastener: fastener.kind == "bolt"),
    Mode(
        "preload-tests",
        "The tests that bear out the preload (4.3.2, 4.3.3)",
        method="nasa5020",
        occurs=lambda joint: joint.preloaded,
    ),
    Mode("shear-yield", "Yield of the bolt under shear", method="nasa5020", occurs=lambda load: load.sheared),
]
