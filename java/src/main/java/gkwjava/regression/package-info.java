/** Internal: designs, targets and kinds of response, with rows summed into an objective. */
package gkwjava.regression;
