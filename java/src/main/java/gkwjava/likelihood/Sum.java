package gkwjava.likelihood;

/**
 * The sums over observations from which the value and all derivatives are put together.
 *
 * <p>A name such as {@code T2_ALPHA_BETA} is the derivative of t2 in alpha and beta, multiplied by
 * alpha and beta. {@link Kernel} stores each up to its sign, and {@link Term} applies it.
 */
enum Sum {
  /** The sum of ones, which the kernel need not give. */
  WEIGHT,
  KERNEL,
  T0,
  T1,
  T1_ALPHA,
  T1_ALPHA_ALPHA,
  T2,
  T2_ALPHA,
  T2_BETA,
  T2_ALPHA_ALPHA,
  T2_ALPHA_BETA,
  T2_BETA_BETA,
  T3,
  T3_ALPHA,
  T3_BETA,
  T3_LAMBDA,
  T3_ALPHA_ALPHA,
  T3_ALPHA_BETA,
  T3_ALPHA_LAMBDA,
  T3_BETA_BETA,
  T3_BETA_LAMBDA,
  T3_LAMBDA_LAMBDA
}
