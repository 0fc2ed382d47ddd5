package gkwjava.likelihood;

/** How far to differentiate. Each order includes the ones before it. */
public enum Order {
  VALUE,
  GRADIENT,
  HESSIAN
}
