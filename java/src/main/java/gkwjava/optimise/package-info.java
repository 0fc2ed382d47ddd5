/**
 * Internal: the one optimiser, and the covariance and profiles at its end. It knows nothing of GKw.
 *
 * <p>An {@link gkwjava.optimise.Objective} with exact first and second derivatives enters, with a
 * start. A local minimum leaves.
 */
package gkwjava.optimise;
