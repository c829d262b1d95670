package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Link;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;

/** Throughput of the blocking calls, one message or one batch at a time. */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class PutTake extends Defaults {
  private static final int BATCH = 64;
  private static final Message TOKEN = new Message(1);

  @Param({"millrace-lockFree", "millrace-mpmc", "ArrayBlockingQueue"})
  public String queue;

  @Param("1024")
  public int capacity;

  @Param("1")
  public int producers;

  @Param("1")
  public int consumers;

  /** Units of {@link Blackhole#consumeCPU} that each side spends on each message. */
  @Param("0")
  public int work;

  @Param("false")
  public boolean virtual;

  /** Sends one shared object again and again through a young queue, which flatters every queue. */
  @Param("false")
  public boolean token;

  private Link link;
  private Crew crew;

  @Setup
  public void start() throws Exception {

    crew = new Crew(producers, consumers, virtual);
    Link young = Link.named(queue, capacity, producers);
    link = token ? young : Queues.tenured(young);
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  @Benchmark
  public void single(BenchmarkParams params) throws Exception {
    crew.round(params.getOpsPerInvocation(), this::putEach, this::takeEach);
  }

  @Benchmark
  public void batches(BenchmarkParams params) throws Exception {
    crew.round(params.getOpsPerInvocation(), this::putBatches, this::takeBatches);
  }

  private long putEach(int messages) throws InterruptedException {
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      Message message = token ? TOKEN : new Message(i);
      sum += message.value();
      doWork();
      link.put(message);
    }
    return sum;
  }

  private long takeEach(int messages) throws InterruptedException {
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      sum += link.take().value();
      doWork();
    }
    return sum;
  }

  private long putBatches(int messages) throws InterruptedException {
    List<Message> batch = new ArrayList<>(BATCH);
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      batch.add(new Message(i));
      sum += i;
      if (batch.size() == BATCH || i == messages - 1) {
        link.putAll(batch);
        batch.clear();
      }
    }
    return sum;
  }

  private long takeBatches(int messages) throws InterruptedException {
    List<Message> batch = new ArrayList<>(BATCH);
    long sum = 0;
    for (int left = messages; left > 0; left -= batch.size()) {
      batch.clear();
      link.takeBatch(batch, Math.min(BATCH, left));
      for (Message message : batch) {
        sum += message.value();
      }
    }
    return sum;
  }

  private void doWork() {
    if (work > 0) {
      Blackhole.consumeCPU(work);
    }
  }
}
