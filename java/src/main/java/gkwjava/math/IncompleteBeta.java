package gkwjava.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.LogBeta;

/**
 * The logarithm of the regularised incomplete beta function I(y; a, b), for fixed shapes.
 *
 * <p>The argument comes as y, z = 1 - y and both their logarithms, so either may underflow. The
 * tail on the near side of the mean is y^a z^b / B(a, b) over the continued fraction of DiDonato
 * and Morris (1992, ACM TOMS 18, 360-373), and the other tail is its complement.
 */
public final class IncompleteBeta {
  /** With a shape below this, the near tail can be too close to 1 to give its complement. */
  private static final double SMALL_SHAPE = 0.25;

  /** With both shapes above this, a log y + b log z - log B cancels badly. */
  private static final double LARGE_SHAPE = 100;

  /** With both shapes above this, a skew-corrected normal is as exact as y allows. */
  private static final double HUGE_SHAPE = 1e9;

  /** Several times what the fraction needs at the mean with shapes of {@link #HUGE_SHAPE}. */
  private static final int MAX_TERMS = 50_000;

  final double a;
  final double b;
  final double logBeta;
  private final double logPeak;
  private final IncompleteBeta mirror;

  /** Made at first need. It is immutable, so threads that race for it do no harm. */
  private SmallShape smallShape;

  private IncompleteBeta(double a, double b) {
    this.a = a;
    this.b = b;
    logBeta = LogBeta.value(a, b);
    logPeak =
        Math.min(a, b) < LARGE_SHAPE
            ? Double.NaN
            : Math.log(share(a) * b / (2 * Math.PI)) / 2
                + (stirling(a + b) - stirling(a) - stirling(b));
    mirror = new IncompleteBeta(this);
  }

  private IncompleteBeta(IncompleteBeta mirror) {
    a = mirror.b;
    b = mirror.a;
    logBeta = mirror.logBeta;
    logPeak = mirror.logPeak;
    this.mirror = mirror;
  }

  /** Returns the function for positive shapes a and b. */
  public static IncompleteBeta of(double a, double b) {
    return new IncompleteBeta(a, b);
  }

  /** Returns the function with its shapes exchanged: at z, it gives this one's upper tail. */
  public IncompleteBeta mirror() {
    return mirror;
  }

  /** Returns log I(y; a, b). */
  public double logLower(double y, double z, double logY, double logZ) {
    if (b == 1) {
      return a * logY;
    }
    if (a == 1) {
      return -ScalarLink.phiOfScaled(b, -logZ, -logY);
    }
    return (a + 1) * z > (b + 1) * y
        ? logNearTail(y, z, logY, logZ)
        : -ScalarLink.phi(-mirror.logNearTail(z, y, logZ, logY));
  }

  /** Returns log(y^a z^b / B(a, b)), the log density of the logit of y. */
  public double logDensity(double y, double z, double logY, double logZ) {
    return Double.isNaN(logPeak)
        ? a * logY + b * logZ - logBeta
        : logPeak - deviance(y, z, logY, logZ);
  }

  private double logNearTail(double y, double z, double logY, double logZ) {
    double belowMean = a * z - b * y;
    if (Math.min(a, b) > HUGE_SHAPE) {
      double root = Math.sqrt(2 * Math.max(deviance(y, z, logY, logZ), 0));
      if (root < 8) {
        double skew = (b - a) / (3 * Math.sqrt(a) * Math.sqrt(b) * Math.sqrt(a + b));
        return Math.log(Erfc.value((Math.copySign(root, belowMean) - skew) / Math.sqrt(2)) / 2);
      }
    }
    double log = logDensity(y, z, logY, logZ) - Math.log(fraction(y, z, belowMean + 1));
    if (a < SMALL_SHAPE && log > -ScalarLink.LN2) {
      SmallShape series = smallShape;
      if (series == null) {
        series = new SmallShape(a, b);
        smallShape = series;
      }
      return series.logLower(y, logY);
    }
    return log;
  }

  /** Sums the fraction forwards, with every term divided by a scale that prevents overflow. */
  private double fraction(double y, double z, double lead) {
    double scale = Math.max(lead, 1);
    double inverseScale = 1 / scale;
    double sumTimesY = a * y + b * y; // a + b itself may overflow.
    double previous = 1 / (a + 1);
    double p = a * previous * (lead * inverseScale);
    double q = 1;
    double oldP = 1;
    double oldQ = 0;
    double determinant = 1;
    for (int m = 1; m <= MAX_TERMS; m++) {
      double next = 1 / (a + (2 * m + 1));
      double shared = m * ((b - m) * y * previous) * inverseScale;
      double numerator =
          shared * ((a + (m - 1)) * previous) * ((sumTimesY + (m - 1) * y) * inverseScale);
      double denominator = shared + (m + (a + m) * next * (lead + m * (1 + z))) * inverseScale;
      double newP = denominator * p + numerator * oldP;
      double newQ = denominator * q + numerator * oldQ;
      oldP = p;
      oldQ = q;
      p = newP;
      q = newQ;
      determinant *= numerator;
      previous = next;
      if (!(Math.abs(determinant) > 0x1p-53 * Math.abs(p * oldQ))) {
        break;
      }
      if (q > 1e30 || q < 1e-30) {
        double shrink = 1 / q;
        p *= shrink;
        oldP *= shrink;
        oldQ *= shrink;
        determinant *= shrink * shrink;
        q = 1;
      }
    }
    return p / q * scale;
  }

  /** Returns how far a log y + b log z is below its peak. */
  private double deviance(double y, double z, double logY, double logZ) {
    double belowMean = a * z - b * y;
    return shortfall(a, -belowMean / a, logY) + shortfall(b, belowMean / b, logZ);
  }

  /** Returns shape (e - log(1 + e)), where 1 + e is the argument over its mean. */
  private double shortfall(double shape, double e, double logArgument) {
    if (Math.abs(e) < 1e-4) {
      return shape * e * e * (0.5 - e * (1.0 / 3 - e * (0.25 - e * 0.2)));
    }
    return shape * (e - (e > -0.5 ? Math.log1p(e) : logArgument - Math.log(share(shape))));
  }

  /** Returns a shape over a + b, even if that sum overflows. */
  private double share(double shape) {
    return shape / 2 / (a / 2 + b / 2);
  }

  /** Returns log Gamma(x) less Stirling's formula, for x of at least {@link #LARGE_SHAPE}. */
  private static double stirling(double x) {
    double w = 1 / (x * x);
    return (1.0 / 12 - w * (1.0 / 360 - w / 1260)) / x;
  }
}
