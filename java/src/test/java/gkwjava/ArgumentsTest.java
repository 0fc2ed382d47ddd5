package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Tries null as each argument of each public method, so that a new method is covered too. */
class ArgumentsTest {
  /** The arguments that their type alone does not make valid. */
  private static final Map<String, Object> BY_NAME =
      Map.of(
          "family", "kw",
          "link", "logit",
          "shape", "beta",
          "part", "quantile",
          "name", "alpha");

  /** An example of each type that is a receiver or an argument. Add any new one here. */
  private final List<Object> examples = new ArrayList<>();

  ArgumentsTest() {
    GkwModel model = GkwModel.quantile("kw", 0.5);
    GkwRows rows = SmallData.rows(model);
    GkwSums.Source source =
        task -> {
          examples.add(task);
          return task.apply(rows);
        };
    GkwRegression regression = model.fit(source);
    GkwSample sample = GkwSample.of(SmallData.Y);
    examples.addAll(List.of(model, rows, source, regression, regression.predict(rows), sample));
    examples.add(GkwAverage.of(GkwModel.mean("logit"), GkwRows.of(SmallData.Y)));
    examples.addAll(List.of(GkwFit.of("kw", sample), GkwFit.Method.ML, GkwSums.empty()));
    examples.addAll(List.of(SmallData.X, SmallData.Y, new Random(1), "text", List.of(regression)));
    examples.addAll(List.of(GkwSplineTest.CURVE, new double[][][] {{{1}}}));
    examples.addAll(List.of(GkwRegression.Groups.KNOWN, new String[SmallData.N]));
  }

  private Object example(Class<?> type) {
    return examples.stream()
        .filter(type::isInstance)
        .findFirst()
        .orElseThrow(() -> new AssertionError("ArgumentsTest needs an example of " + type));
  }

  private Object argument(Parameter parameter) {
    Class<?> type = parameter.getType();
    if (type.isPrimitive()) {
      return Map.of(boolean.class, true, int.class, 1, long.class, 1L, double.class, 0.5).get(type);
    }
    Object named = BY_NAME.get(parameter.getName());
    return type.isInstance(named) ? named : example(type);
  }

  private static List<Method> publicMethods() {
    return new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("gkwjava")
            .stream()
            .filter(type -> type.getPackageName().equals("gkwjava") && !type.isEnum())
            .map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()) && !type.isInterface())
            .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
            .filter(method -> Modifier.isPublic(method.getModifiers()))
            .filter(method -> !method.getName().equals("equals")) // A record's must take null.
            .toList();
  }

  private String outcomeOfNull(Method method, int position) throws IllegalAccessException {
    Object[] arguments = Arrays.stream(method.getParameters()).map(this::argument).toArray();
    arguments[position] = null;
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    try {
      return "returned "
          + method.invoke(isStatic ? null : example(method.getDeclaringClass()), arguments);
    } catch (InvocationTargetException e) {
      return e.getCause().toString();
    }
  }

  @Test
  void aNullNamesItsArgument() throws IllegalAccessException {
    List<String> wrong = new ArrayList<>();
    int tried = 0;
    for (Method method : publicMethods()) {
      Parameter[] parameters = method.getParameters();
      for (int k = 0; k < parameters.length; k++) {
        if (parameters[k].getType().isPrimitive()) {
          continue;
        }
        tried++;
        String outcome = outcomeOfNull(method, k);
        String name = parameters[k].getName();
        if (!outcome.equals("java.lang.IllegalArgumentException: " + name + " must not be null")) {
          wrong.add(method + " with a null " + name + ": " + outcome);
        }
      }
    }
    assertEquals("", String.join("\n", wrong));
    assertTrue(tried > 2 * 49, "Gkw alone has 49 methods of two objects each");
  }
}
