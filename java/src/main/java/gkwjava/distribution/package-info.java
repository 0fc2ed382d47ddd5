/** Internal: the chain of links, the density, tails and quantile. */
package gkwjava.distribution;
