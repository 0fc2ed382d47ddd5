/** Internal: the one optimiser, and the covariance at its end. It knows nothing of GKw. */
package gkwjava.optimise;
