package gkwjava.optimise;

/** An objective's value and first two derivatives at one place. */
public interface Position {
  /** Returns the most that the value could be, and never NaN. The search minimises this. */
  double cost();

  /** Returns the value as it was computed: the cost without its allowance for error. */
  default double computed() {
    return cost() - noise();
  }

  /** Returns the rounding error of the value. */
  double noise();

  /** Returns the summed sizes of the value's terms. */
  double size();

  /** Returns where the place is, in one coordinate. */
  double coordinate(int index);

  /** Returns the first derivative in a coordinate. */
  double gradient(int index);

  /** Returns the second derivative in two coordinates. */
  double hessian(int i, int j);
}
