package gkwjava.optimise;

/** An objective's value and first two derivatives at one place. */
public interface Position {
  /** Returns the most that the value could be, and never NaN. The search minimises this. */
  double cost();

  /** Returns the rounding error of the value. */
  double noise();

  /** Returns the summed sizes of the value's terms. */
  double size();

  double gradient(int index);

  double hessian(int i, int j);
}
