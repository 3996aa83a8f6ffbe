"""A PID in place of the angle servo. Usage: python pid.py"""

import math

import steertwin
from steertwin import CONTROLLER_PERIOD_S, ControllerInputs


class Reference:
    """Follows the command within SVEL, and gently: a wheel that is jerked reads as a driver."""

    SMOOTHING_S = 0.05
    MOST_ACCEL_DEGPS2 = 1500

    def __init__(self, angle_deg: float = 0) -> None:
        self.angle_deg = angle_deg
        self.rate_degps = 0.0

    def advance(self, inputs: ControllerInputs) -> None:
        error_deg = inputs.command_deg - self.angle_deg
        wanted_degps = min(
            abs(error_deg) / (2 * self.SMOOTHING_S),
            math.sqrt(self.MOST_ACCEL_DEGPS2 * abs(error_deg)),  # from which it can still stop
            inputs.max_rate_degps,
        )
        change_degps = math.copysign(wanted_degps, error_deg) - self.rate_degps
        accel_degps2 = limit(change_degps / (self.SMOOTHING_S / 2), self.MOST_ACCEL_DEGPS2)
        self.rate_degps += accel_degps2 * CONTROLLER_PERIOD_S
        self.angle_deg += self.rate_degps * CONTROLLER_PERIOD_S


def limit(value: float, most: float) -> float:
    return max(-most, min(value, most))


def torque_for(assist_nm: float, speed_mps: float) -> float:
    """Roughly inverts the EPAS's boost, which falls with speed."""
    return assist_nm / (3.5 + 10.5 / (1 + (speed_mps / 8) ** 2))


class Pid:
    """Its gains give Nm of assist at the pinion."""

    FILTER_S = 0.004

    def __init__(self, kp: float = 4, ki: float = 20, kd: float = 0.28) -> None:
        self.kp, self.ki, self.kd = kp, ki, kd
        self.reference = Reference()
        self.integral_nm = 0.0
        self.filtered_nm = 0.0

    def __call__(self, inputs: ControllerInputs) -> float:
        if inputs.engaged_s == 0:
            self.reference = Reference(inputs.angle_deg)
            self.integral_nm = 0.0
            self.filtered_nm = inputs.column_torque_nm
        self.reference.advance(inputs)
        angle_deg = inputs.angle_deg + inputs.rate_degps * inputs.sample_age_s
        error_deg = self.reference.angle_deg - angle_deg
        error_degps = self.reference.rate_degps - inputs.rate_degps
        self.integral_nm = limit(self.integral_nm + self.ki * error_deg * CONTROLLER_PERIOD_S, 80)
        assist_nm = self.kp * error_deg + self.integral_nm + self.kd * error_degps
        return torque_for(assist_nm + self.damper_nm(inputs.column_torque_nm), inputs.speed_mps)

    def damper_nm(self, torque_nm: float) -> float:
        """The wheel hangs on a torsion bar, and a PID alone would set it ringing."""
        rate_nmps = (torque_nm - self.filtered_nm) / self.FILTER_S
        self.filtered_nm += rate_nmps * CONTROLLER_PERIOD_S
        return 7 * torque_nm + 0.17 * rate_nmps


if __name__ == "__main__":
    analysis = steertwin.servo("fca_wk2", controller=Pid(), speeds_mps=[10])
    print(analysis)
