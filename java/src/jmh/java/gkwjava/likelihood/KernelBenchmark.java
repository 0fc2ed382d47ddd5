package gkwjava.likelihood;

import gkwjava.Gkw;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The GKw kernel alone, in nanoseconds an observation, with log x already taken. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.N)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class KernelBenchmark {
  static final int N = 100_000;

  @Param public Order order;

  private final Parameters point = new Parameters(2, 3, 1.5, 2, 1.8);
  private final Nodes nodes =
      new StoredNodes(new RawNodes(Gkw.rgkw(N, point.toArray(), new Random(1))));

  @Benchmark
  public Evaluation noFlags() {
    return Kernel.evaluate(Family.GKW, point, order, nodes);
  }

  @Benchmark
  @Fork(
      value = 1,
      jvmArgsAppend = {"-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UseFMA", "-XX:UseAVX=2"})
  public Evaluation avx2WithoutFma() {
    return noFlags();
  }
}
