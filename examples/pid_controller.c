// The law of pid.py as a library, for `steertwin run --controller` and `steertwin servo`.
// Build it with: cc -shared -fPIC -O2 pid_controller.c -o pid_controller.so -lm
#include <math.h>
#include <stdlib.h>
#include <steertwin_controller.h>

static const double kPeriodS = STEERTWIN_CONTROLLER_PERIOD_S;

typedef struct {
  double reference_deg;
  double reference_degps;
  double integral_nm;
  double filtered_nm;
} Pid;

static double limit(double value, double most) {
  return fmax(-most, fmin(value, most));
}

// Follows the command within SVEL, and gently: a wheel that is jerked reads as a driver.
static void advance_reference(Pid* pid, const steertwin_controller_inputs* inputs) {
  const double smoothing_s = 0.05;
  const double most_accel_degps2 = 1500;
  const double error_deg = inputs->command_deg - pid->reference_deg;
  const double stoppable_degps = sqrt(most_accel_degps2 * fabs(error_deg));
  const double wanted_degps =
      limit(error_deg / (2 * smoothing_s), fmin(stoppable_degps, inputs->max_rate_degps));
  const double change_degps = wanted_degps - pid->reference_degps;
  pid->reference_degps += limit(change_degps / (smoothing_s / 2), most_accel_degps2) * kPeriodS;
  pid->reference_deg += pid->reference_degps * kPeriodS;
}

// The wheel hangs on a torsion bar, and a PID alone would set it ringing.
static double damper_nm(Pid* pid, double torque_nm) {
  const double filter_s = 0.004;
  const double rate_nmps = (torque_nm - pid->filtered_nm) / filter_s;
  pid->filtered_nm += rate_nmps * kPeriodS;
  return 7 * torque_nm + 0.17 * rate_nmps;
}

// Roughly inverts the EPAS's boost, which falls with speed.
static double torque_for(double assist_nm, double speed_mps) {
  return assist_nm / (3.5 + 10.5 / (1 + pow(speed_mps / 8, 2)));
}

uint32_t steertwin_controller_abi_version(void) {
  return STEERTWIN_CONTROLLER_ABI_VERSION;
}

void* steertwin_controller_create(const char* platform) {
  (void)platform;
  return calloc(1, sizeof(Pid));
}

double steertwin_controller_step(void* instance, const steertwin_controller_inputs* inputs) {
  const double kp = 4;
  const double ki = 20;
  const double kd = 0.28;
  Pid* const pid = instance;
  if (inputs->engaged_s == 0) {
    *pid = (Pid){.reference_deg = inputs->angle_deg, .filtered_nm = inputs->column_torque_nm};
  }
  advance_reference(pid, inputs);
  const double angle_deg = inputs->angle_deg + inputs->rate_degps * inputs->sample_age_s;
  const double error_deg = pid->reference_deg - angle_deg;
  const double error_degps = pid->reference_degps - inputs->rate_degps;
  pid->integral_nm = limit(pid->integral_nm + ki * error_deg * kPeriodS, 80);
  const double assist_nm = kp * error_deg + pid->integral_nm + kd * error_degps;
  return torque_for(assist_nm + damper_nm(pid, inputs->column_torque_nm), inputs->speed_mps);
}

void* steertwin_controller_clone(const void* instance) {
  Pid* const copy = malloc(sizeof(Pid));
  if (copy != NULL) {
    *copy = *(const Pid*)instance;
  }
  return copy;
}

void steertwin_controller_destroy(void* instance) {
  free(instance);
}
