/**
 * The public API: {@link gkwjava.Gkw}, {@link gkwjava.GkwSample} and {@link gkwjava.GkwFit}. Every
 * package below this one is internal, and may change in any release.
 */
package gkwjava;
