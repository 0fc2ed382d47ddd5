/** Internal: what only R calls. */
package gkwjava.bridge;
