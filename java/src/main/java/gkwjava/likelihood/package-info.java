/** Internal: the one likelihood kernel, samples and their summaries. */
package gkwjava.likelihood;
