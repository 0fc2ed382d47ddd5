/** Internal: the families and their parameters. */
package gkwjava.model;
