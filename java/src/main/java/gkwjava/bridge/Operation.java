package gkwjava.bridge;

/** What R can ask for. The code is the position here; R/bridge-protocol.R has the same names. */
enum Operation {
  LIKELIHOOD,
  ELEMENTWISE,
  SUMMARISE,
  MERGE,
  DESCRIBE,
  FIT,
  PROFILE,
  SURFACE,
  START,
  INFO,
  WAIT,
  CANCEL,
  MOMENTS,
  REGRESSION
}
