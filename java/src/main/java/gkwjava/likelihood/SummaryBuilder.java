package gkwjava.likelihood;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Collects observations and panels at the finest level whose nodes fit the budget.
 *
 * <p>That level depends on the set of observations alone, so neither their order nor the way they
 * were split changes it.
 */
final class SummaryBuilder {
  /** Here a panel spans 16 doubles, so every observation is exact. */
  static final int FINEST = 48;

  /** Panels never get wider than this, whatever the budget: parameters to 10 need it. */
  static final int COARSEST = 3;

  private static final int NODE_BUDGET = 2048;

  /** A rough summary, which has a fallback, may have panels this wide. */
  private static final int ROUGHEST = 1;

  /** An open-addressing table of the panels, at most a quarter full. */
  private Panel[] table = new Panel[256];

  private List<Panel> panels = new ArrayList<>();
  private int level;
  private int nodes;

  SummaryBuilder(int level) {
    this.level = level;
  }

  /** Returns the finest level that covers a range of t0 in so many panels, or else the roughest. */
  static int levelSpanning(double least, double most, int panels) {
    int level = FINEST;
    while (level > ROUGHEST && Panel.keyOf(most, level) - Panel.keyOf(least, level) >= panels) {
      level--;
    }
    return level;
  }

  /** Adds an observation, given as t0, with a positive weight. */
  void add(double t0, double weight) {
    nodes += panelOf(t0).add(t0, weight);
    keepBudget();
  }

  /** Adds a settled panel of this level or a finer one, and leaves it unchanged. */
  void add(Panel panel) {
    absorb(panel);
    keepBudget();
  }

  /** Returns the summary. The builder must not be used afterward. */
  Summary build(long count, double weight) {
    return new Summary(level, settled(), count, weight);
  }

  private void absorb(Panel inner) {
    Panel outer = panelOf(inner.centre());
    nodes -= outer.nodeCount();
    outer.absorb(inner);
    nodes += outer.nodeCount();
  }

  private Panel panelOf(double t0) {
    long key = Panel.keyOf(t0, level);
    Panel panel = table[slotOf(key)];
    return panel != null ? panel : create(key);
  }

  private Panel create(long key) {
    Panel created = new Panel(key, level);
    panels.add(created);
    if (4 * panels.size() > table.length) {
      table = new Panel[4 * table.length];
      panels.forEach(panel -> table[slotOf(panel.key)] = panel);
    }
    table[slotOf(key)] = created;
    return created;
  }

  private int slotOf(long key) {
    int slot = (int) key & (table.length - 1); // Neighbouring panels never collide.
    while (table[slot] != null && table[slot].key != key) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private void keepBudget() {
    if (nodes > NODE_BUDGET && level > COARSEST) {
      coarsen();
    }
  }

  private void coarsen() {
    List<Panel> fine = settled();
    int shift = 1;
    while (level - shift > COARSEST && nodesAfter(fine, shift) > NODE_BUDGET) {
      shift++;
    }
    level -= shift;
    table = new Panel[table.length];
    panels = new ArrayList<>();
    nodes = 0;
    fine.forEach(this::absorb);
  }

  private List<Panel> settled() {
    panels.forEach(Panel::settle);
    panels.sort(Comparator.comparingLong(panel -> panel.key));
    return panels;
  }

  /** Returns the node count if sorted panels lost their last {@code shift} digits. */
  private static int nodesAfter(List<Panel> sorted, int shift) {
    int total = 0;
    int inGroup = 0;
    long group = -1;
    for (Panel panel : sorted) {
      if (panel.key >> shift != group) {
        group = panel.key >> shift;
        inGroup = 0;
      }
      int added = Math.min(panel.nodeCount(), Chebyshev.NODES - inGroup);
      inGroup += added;
      total += added;
    }
    return total;
  }
}
