"""An LQR with integral action in place of the angle servo. Usage: python lqr.py"""

import math

import numpy as np
from numpy.typing import NDArray
from pid import Reference, limit, torque_for

import steertwin
from steertwin import CONTROLLER_PERIOD_S, ControllerInputs

# From `steertwin list parameters`, for each degree in place of each radian.
WHEEL_INERTIA = math.radians(0.04)
PINION_INERTIA = math.radians(0.219)
PINION_DAMPING = math.radians(1.77)
BAR_STIFFNESS = math.radians(115)


def gains(weights: tuple[float, ...]) -> NDArray[np.float64]:
    """For the state: the wheel's error, its rate, its integral, the bar's torque and its rate.

    The input is the assist, whose weight is 1.
    """
    swing = BAR_STIFFNESS * (1 / WHEEL_INERTIA + 1 / PINION_INERTIA)
    decay = PINION_DAMPING / PINION_INERTIA
    a = np.array(
        [
            [0, 1, 0, 0, 0],
            [0, 0, 0, -1 / WHEEL_INERTIA, 0],
            [1, 0, 0, 0, 0],
            [0, 0, 0, 0, 1],
            [0, BAR_STIFFNESS * decay, 0, -swing, -decay],
        ]
    )
    b = np.array([[0], [0], [0], [0], [-BAR_STIFFNESS / PINION_INERTIA]])
    # The Riccati equation's solution lies in the stable half of the Hamiltonian's eigenvectors.
    poles, vectors = np.linalg.eig(np.block([[a, -b @ b.T], [-np.diag(weights), -a.T]]))
    upper, lower = np.vsplit(vectors[:, poles.real < 0], 2)
    return np.asarray((b.T @ lower @ np.linalg.inv(upper)).real[0])


class Lqr:
    FILTER_S = 0.004

    def __init__(self, weights: tuple[float, ...] = (8, 0.02, 400, 8, 0.006)) -> None:
        self.gains = gains(weights)
        self.reference = Reference()
        self.integral_degs = 0.0
        self.filtered_nm = 0.0

    def __call__(self, inputs: ControllerInputs) -> float:
        if inputs.engaged_s == 0:
            self.reference = Reference(inputs.angle_deg)
            self.integral_degs = 0.0
            self.filtered_nm = inputs.column_torque_nm
        self.reference.advance(inputs)
        angle_deg = inputs.angle_deg + inputs.rate_degps * inputs.sample_age_s
        error_deg = angle_deg - self.reference.angle_deg
        self.integral_degs = limit(self.integral_degs + error_deg * CONTROLLER_PERIOD_S, 10)
        torque_rate_nmps = (inputs.column_torque_nm - self.filtered_nm) / self.FILTER_S
        self.filtered_nm += torque_rate_nmps * CONTROLLER_PERIOD_S
        state = (
            error_deg,
            inputs.rate_degps - self.reference.rate_degps,
            self.integral_degs,
            inputs.column_torque_nm,
            torque_rate_nmps,
        )
        return torque_for(-float(self.gains @ state), inputs.speed_mps)


if __name__ == "__main__":
    analysis = steertwin.servo("fca_wk2", controller=Lqr(), speeds_mps=[10])
    print(analysis)
