package gkwjava.regression.average;

import static gkwjava.regression.average.SharedRows.SPREAD;

import gkwjava.regression.rows.Rows;
import gkwjava.regression.smooth.Smooth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/** What the smooth twins of the members share: their curves, and the rows with those added. */
final class Twins {
  /** Beyond this the search, whose time grows as the cube of the columns, takes many minutes. */
  private static final int MOST_CURVES = 40;

  /** The bends are kept in memory if they need no more than one of so many shares of the heap. */
  private static final int HEAP_SHARES = 8;

  final List<Curve> curves = new ArrayList<>();

  private final SharedRows straight;

  /** Finds the curves of the location, and if asked those of the spread. */
  Twins(SharedRows straight, boolean inSpread) {
    this.straight = straight;
    int[] positions = straight.positions();
    for (int part = 0; part <= (inSpread ? SPREAD : 0); part++) {
      boolean[] aliased = straight.aliased(part);
      int before = curves.size();
      for (int j = 0; j < aliased.length; j++) {
        if (!aliased[j] && !straight.isInSmooth(part, j)) {
          double[] all = straight.values(covariate(part, j));
          Curve.of(part, j, Arrays.stream(positions).mapToDouble(i -> all[i]).toArray())
              .ifPresent(curves::add);
        }
      }
      if (curves.size() - before > MOST_CURVES) {
        throw new IllegalArgumentException(
            "smooth members would have a curve for each of "
                + (curves.size() - before)
                + " columns, above the limit of "
                + MOST_CURVES
                + ": do without them, and give smooths of your own to a few covariates");
      }
    }
  }

  private Rows.Column covariate(int part, int column) {
    return straight.rows.parts().get(part).design().get(column);
  }

  /** Returns whether a member's twin would differ from it. */
  boolean bend(Candidate member) {
    return curves.stream().anyMatch(curve -> curve.isIn(member.varying()));
  }

  /** Returns the rows with the bends. A covariate that is in both parts has one set of them. */
  SharedRows rows() {
    long bytes = (long) Double.BYTES * Curve.BENDS * curves.size() * straight.rows.count();
    boolean fits = bytes <= Runtime.getRuntime().maxMemory() / HEAP_SHARES;
    IdentityHashMap<Rows.Column, List<Rows.Column>> bends = new IdentityHashMap<>();
    List<Smooth> smooths = new ArrayList<>(straight.smooths);
    Rows rows = straight.rows;
    for (Curve curve : curves) {
      Rows.Part old = rows.parts().get(curve.part());
      List<Rows.Column> design = new ArrayList<>(old.design());
      smooths.add(curve.smooth(design.size()));
      design.addAll(
          bends.computeIfAbsent(
              covariate(curve.part(), curve.column()),
              x -> fits ? kept(curve, x) : curve.bends(x)));
      rows = SharedRows.withPart(rows, curve.part(), new Rows.Part(design, old.offset()));
    }
    return straight.with(rows, smooths);
  }

  private List<Rows.Column> kept(Curve curve, Rows.Column x) {
    return Arrays.stream(curve.bends(straight.values(x)))
        .map(values -> Rows.Column.of(values, 0))
        .toList();
  }

  /** Returns a member's coefficients as its twin's, with every bend at 0. */
  double[] start(Attempt member) {
    double[] own = member.estimate.coefficients;
    int location = member.rows.parts().get(0).design().size();
    int spread = member.rows.parts().get(SPREAD).design().size();
    int first = bendsOf(0);
    int second = member.candidate.varying() ? bendsOf(SPREAD) : 0;
    double[] start = new double[own.length + first + second];
    int rest = location + spread;
    System.arraycopy(own, 0, start, 0, location);
    System.arraycopy(own, location, start, location + first, spread);
    System.arraycopy(own, rest, start, rest + first + second, own.length - rest);
    return start;
  }

  private int bendsOf(int part) {
    return Curve.BENDS * (int) curves.stream().filter(curve -> curve.part() == part).count();
  }
}
