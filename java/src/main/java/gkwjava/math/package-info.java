/** Internal: block exp and log, the link, special functions and worker threads. */
package gkwjava.math;
