"""One size of fastener, tightened: joint constant, preload and its extremes."""

from verifier._mechanics import stiffness
from verifier._mechanics.bolt_geometry import BoltGeometry
from verifier._mechanics.caching import cached_property
from verifier._mechanics.properties import layer_property
from verifier._model.joint import NUT_FACTORS, JointSpec
from verifier._terms.functions import fixed, given, maximum, missing, step
from verifier._terms.terms import Term
from verifier._terms.units import FORCE, MOMENT, NUMBER, TEMPERATURE

NO_PRELOAD = 'No preload is stated. Add preload (a force, "75%", "reusable", "permanent" or "none") or torque.'


def is_preloaded(joint: JointSpec) -> bool:
    return joint.torque is not None or bool(joint.preload and joint.preload.amount)


class TightenedBolt(BoltGeometry):
    """One size of fastener with its stiffness and preload, by the textbook."""

    def _stated(self, key: str, default: float, symbol: str, description: str) -> Term:
        value = getattr(self.joint, key)
        if value is not None:
            return given(value, NUMBER, symbol, description)
        self.assume(f"{description} is {default:.0%}, as no {key} is stated.")
        return given(default, NUMBER, symbol, description, "default")

    @cached_property
    def bolt_stiffness(self) -> Term:
        return stiffness.bolt_stiffness(self)

    @cached_property
    def member_stiffness(self) -> Term:
        return stiffness.member_stiffness(self)

    @cached_property
    def joint_constant(self) -> Term:
        if self.joint.joint_constant is not None:
            return given(self.joint.joint_constant, NUMBER, "C", "Joint constant")
        return stiffness.joint_constant(self.bolt_stiffness, self.member_stiffness)

    @cached_property
    def proof_load(self) -> Term:
        return step(self.strength("proof_strength") * self.tensile_area, "F_p", "Proof load", "Shigley eq. 8-32")

    @cached_property
    def nut_factor(self) -> Term:
        stated = self.joint.nut_factor
        if stated is None:
            self.assume("The nut factor is 0.20, as none is stated.")
            return given(0.20, NUMBER, "K", "Nut factor", "default")
        if isinstance(stated, str):
            return given(NUT_FACTORS[stated], NUMBER, "K", f"Nut factor, {stated}", "Shigley table 8-15")
        return given(stated, NUMBER, "K", "Nut factor")

    @cached_property
    def torque(self) -> Term:
        if self.joint.torque is not None:
            return given(self.joint.torque, MOMENT, "T", "Tightening torque")
        return step(self.nut_factor * self.preload * self.diameter, "T", "Tightening torque", "Shigley eq. 8-27")

    @cached_property
    def preload(self) -> Term:
        stated, about = self.joint.preload, ("F_i", "Nominal preload")
        if self.joint.torque is not None:
            return step(self.torque / (self.nut_factor * self.diameter), *about, "Shigley eq. 8-27")
        if stated is None:
            return missing(FORCE, *about, NO_PRELOAD)
        if stated.kind == "force" or not stated.amount:
            return given(stated.amount, FORCE, *about)
        source = f"{stated.word}, Shigley eq. 8-31" if stated.word else "input"
        return step(
            given(stated.amount, NUMBER, "f_i", "Preload as a share of proof load", source) * self.proof_load, *about
        )

    @cached_property
    def scatter(self) -> Term:
        return self._stated("preload_scatter", 0.3 if self.joint.torque else 0, "Γ", "Scatter of the preload")

    @cached_property
    def relaxation(self) -> Term:
        return self._stated("relaxation", 0, "r", "Loss of preload in service")

    @cached_property
    def torque_tolerance(self) -> Term:
        stated = self.joint.torque_tolerance
        return given(stated or 0.0, NUMBER, "c_T", "Tolerance of the torque", "input" if stated else "default")

    @cached_property
    def _thermal(self) -> tuple[Term, Term]:
        """The most preload gained, and the most lost, between the hot and the cold extreme."""
        gain, loss = ("F_gain", "Preload gained with temperature"), ("F_loss", "Preload lost with temperature")
        joint = self.joint
        if not (joint.temperature_rise or joint.temperature_drop):
            return fixed(0.0, FORCE, *gain), fixed(0.0, FORCE, *loss)
        if not joint.layers:
            reason = "A change of temperature needs the plates and their materials. Add the stack."
            return missing(FORCE, *gain, reason), missing(FORCE, *loss, reason)
        growths = [
            (layer_property(layer, "expansion", str(n), self.assume) - self.strength("expansion")) * thickness
            for n, (layer, thickness) in enumerate(zip(joint.layers, self.clamped, strict=True), 1)
        ]
        rate = self.bolt_stiffness * (1 - self.joint_constant) * sum(growths[1:], growths[0])
        rate = step(rate, "q_T", "Preload gained per degree")
        hot = rate * given(joint.temperature_rise or 0.0, TEMPERATURE, "ΔT_hot", "Rise above assembly temperature")
        cold = rate * given(joint.temperature_drop or 0.0, TEMPERATURE, "ΔT_cold", "Drop below assembly temperature")
        self.assume("Bolt and plates share one temperature, and keep their moduli and, unless derated, strengths.")
        return step(maximum(hot, -cold, 0), *gain), step(maximum(-hot, cold, 0), *loss)

    @property
    def thermal_gain(self) -> Term:
        return self._thermal[0]

    @property
    def thermal_loss(self) -> Term:
        return self._thermal[1]

    @cached_property
    def preload_max(self) -> Term:
        force = self.preload
        if is_preloaded(self.joint):
            force = force * (1 + self.scatter)
            if self.joint.torque_tolerance:
                force = force * (1 + self.torque_tolerance)
            if self.joint.temperature_rise or self.joint.temperature_drop:
                force = force + self.thermal_gain
        return step(force, "F_i,max", "Greatest preload")

    @cached_property
    def preload_min(self) -> Term:
        force = self.preload
        if is_preloaded(self.joint):
            force = force * (1 - self.scatter) * (1 - self.relaxation)
            if self.joint.torque_tolerance:
                force = force * (1 - self.torque_tolerance)
            if self.joint.temperature_rise or self.joint.temperature_drop:
                force = maximum(force - self.thermal_loss, 0)
        return step(force, "F_i,min", "Least preload")
