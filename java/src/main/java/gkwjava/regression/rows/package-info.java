/**
 * Internal: where rows are kept, and passes over them.
 *
 * <p>Columns of numbers enter, from arrays, a file or a cluster. Blocks of rows leave, through a
 * cursor, and what a pass adds up over any blocks merges into its total.
 */
package gkwjava.regression.rows;
