"""A path follower drives a double lane change through the ULC. Usage: python lane_change.py"""

import math

import steertwin

PERIOD_S = 0.02
OFFSET_M = 3.5
# It moves out over the first stretch, and back over the second.
OUT_M, BACK_M, STRETCH_M = 30, 95, 40
END_M = 200
# The car turns about this long after it is told to.
LAG_S = 0.2


def path_y_m(x_m: float) -> float:
    def ease(start_m: float) -> float:
        share = max(0, min((x_m - start_m) / STRETCH_M, 1))
        return share - math.sin(math.tau * share) / math.tau

    return OFFSET_M * (ease(OUT_M) - ease(BACK_M))


def curvature_per_m(twin: steertwin.Twin) -> float:
    """That of the path just ahead, plus feedback on the offset and the heading."""
    x_m, speed_mps = twin["vehicle.x_m"], twin["vehicle.speed_mps"]
    ahead_m = x_m + LAG_S * speed_mps
    bend_per_m = path_y_m(ahead_m + 1) - 2 * path_y_m(ahead_m) + path_y_m(ahead_m - 1)
    slope = path_y_m(x_m + 0.5) - path_y_m(x_m - 0.5)
    offset_m = twin["vehicle.y_m"] - path_y_m(x_m)
    heading_rad = math.radians(twin["vehicle.heading_deg"]) - math.atan(slope)
    reach_m = 0.8 * speed_mps
    return bend_per_m - offset_m / reach_m**2 - 2 * heading_rad / reach_m


def drive(platform: str, speed_mps: float) -> tuple[steertwin.Twin, float]:
    """Returns the twin at the end of the course, and its worst distance from the path."""
    twin = steertwin.Twin(platform, speed_mps=speed_mps)
    twin.send("UlcConfiguration", every=0.2, LAT_ACCEL=6, ANG_ACCEL=2)
    worst_m = 0.0
    for _ in range(round(END_M / speed_mps / PERIOD_S)):
        curvature = curvature_per_m(twin)
        twin.send("UlcCommand", PEDALS=1, STEER=1, CURV=1, LIN_VEL=speed_mps, YAW_CMD=curvature)
        twin.step(PERIOD_S)
        worst_m = max(worst_m, abs(twin["vehicle.y_m"] - path_y_m(twin["vehicle.x_m"])))
    return twin, worst_m


if __name__ == "__main__":
    for platform in ("fca_wk2", "ford_u6"):
        twin, worst_m = drive(platform, speed_mps=15)
        print(f"{platform}: within {worst_m:.2f} m of the path, {len(twin.failures)} checks failed")
