package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.response.Model;
import gkwjava.regression.search.Specification;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoredModelTest {
  private static List<Target> everyTarget() {
    List<Target> targets = new ArrayList<>();
    for (Family family : Family.values()) {
      targets.add(Targets.parameters(family));
      for (String link : List.of("logit", "probit", "cloglog", "loglog", "cauchit")) {
        for (String shape : List.of("alpha", "beta")) {
          targets.add(
              family == Family.BETA_
                  ? Targets.mean(link)
                  : Targets.quantile(family, 0.3, link, shape));
        }
      }
    }
    return targets;
  }

  private static List<Object> settings(Model model) {
    Target target = model.target();
    return List.of(
        target.getClass(),
        model.family(),
        model.parts(),
        target.link(),
        target.tau(),
        model.method(),
        model.ordered(),
        model.step());
  }

  @Test
  void everySettingIsKept() {
    int k = 0;
    for (Target target : everyTarget()) {
      for (FitMethod method : FitMethod.values()) {
        k++;
        boolean ordered = target.hasLocation() && k % 4 < 2;
        Model model = new Model(target, method, k % 3 == 0, k % 5 == 0, ordered, k % 7 / 100.0);
        byte[] stored = StoredModel.write(new Specification(model).withReml(k % 11 == 0));
        assertEquals(settings(model), settings(StoredModel.read(stored)));
        assertEquals(k % 11 == 0, StoredModel.specification(stored).reml());
      }
    }
  }
}
