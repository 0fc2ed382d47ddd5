package gkwjava;

/**
 * A check that a regression fails: along its covariates, a share of the rows differs from what the
 * model says, both significantly and by enough to matter.
 *
 * @param part "quantile", if the share is of the rows inside (0, 1) that are below the modelled
 *     quantile; or "zero" or "one", if it is of the rows at that end
 * @param weight the total weight of the rows where the miss is clearest
 * @param observed the share in those rows
 * @param expected the share that the model gives them
 * @param pValue a conservative p-value, from all the rows
 */
public record GkwMisfit(
    String part, double weight, double observed, double expected, double pValue) {}
