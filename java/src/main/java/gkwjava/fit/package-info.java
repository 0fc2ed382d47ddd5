/** Internal: the optimiser, its diagnosis, profiles and covariance. */
package gkwjava.fit;
