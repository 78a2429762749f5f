package org.dosetrim.internal.facade;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.dosetrim.InputException;
import org.dosetrim.Nuisances;
import org.dosetrim.Progress;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.io.Json;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.LocalRunner;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The only class that the wrappers call: named operations, with JSON in and out. Bulk data go
 * through Arrow files.
 *
 * <p>A job runs on its own thread and the caller polls it, because neither language can be
 * interrupted inside a Java call. A reply has a "state": "running" with the progress, "done" with
 * the operation's own keys, or "input_error" or "bridge_error" with a "message".
 */
public final class Facade {
  private static final long POLL_MILLISECONDS = 100;
  private static final long CANCEL_MILLISECONDS = 400;
  private static final ExecutorService THREADS = LocalRunner.daemonPool("dosetrim-job");
  private static final Map<String, Job> JOBS = new ConcurrentHashMap<>();

  private static final class Job implements Progress {
    private Future<String> reply;
    private volatile String activity = "starting";
    private volatile double fraction;
    private volatile boolean cancelled;

    @Override
    public void report(String newActivity, double newFraction) {
      activity = newActivity;
      fraction = newFraction;
    }

    @Override
    public boolean cancelled() {
      return cancelled;
    }

    Optional<String> await(long milliseconds) {
      try {
        return Optional.of(reply.get(milliseconds, TimeUnit.MILLISECONDS));
      } catch (TimeoutException e) {
        return Optional.empty();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return Optional.empty();
      } catch (ExecutionException e) {
        return Optional.of(failure("The engine failed unexpectedly (" + e.getCause() + ").", e));
      }
    }
  }

  private Facade() {}

  /** Starts, polls or cancels the job that the message names. */
  public static String call(String message) {
    Value request = Json.parse(message);
    String id = request.get("job").text();
    String operation = request.get("operation").text();
    if (operation.equals("cancel")) {
      Job job = JOBS.remove(id);
      if (job != null) {
        job.cancelled = true;
        job.await(CANCEL_MILLISECONDS);
      }
      return state("done", Map.of());
    }
    if (!operation.equals("poll")) {
      Job job = new Job();
      job.reply =
          THREADS.submit(() -> reply(request, call -> Operations.run(operation, call, job)));
      JOBS.put(id, job);
    }
    Job job = JOBS.get(id);
    Optional<String> reply = job.await(POLL_MILLISECONDS);
    reply.ifPresent(finished -> JOBS.remove(id));
    return reply.orElseGet(
        () -> state("running", Map.of("activity", job.activity, "fraction", job.fraction)));
  }

  /** The same in UTF-8, for rJava, whose strings depend on the locale. */
  public static byte[] callBytes(byte[] message) {
    return call(new String(message, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
  }

  /** Runs a quick operation to its end on the calling thread. */
  public static String callHere(String message) {
    Value request = Json.parse(message);
    return reply(
        request, call -> Operations.run(request.get("operation").text(), call, Meter.SILENT));
  }

  /** Estimates on the calling thread, over rows that are elsewhere and whose "layout" is given. */
  public static String estimateWith(String message, Function<Layout, Store> store) {
    Value request = Json.parse(message);
    return reply(
        request,
        call -> {
          Layout layout = NuisanceCalls.layout(call.withKeys("layout", "settings").get("layout"));
          Nuisances nuisances = Internals.ACCESS.nuisances(store.apply(layout), null);
          return EstimateCalls.estimate(
              request.get("operation").text(), call.get("settings"), nuisances);
        });
  }

  private static String reply(Value request, Function<Value, Map<String, Object>> work) {
    try {
      return state("done", work.apply(request.get("arguments")));
    } catch (InputException e) {
      return state("input_error", Map.of("message", e.message(request.get("first_row").count())));
    } catch (OutOfMemoryError e) {
      return failure(
          Text.fill(
              "The Java engine ran out of its %s MiB of memory. The help of sitrep says how to give it more.",
              Runtime.getRuntime().maxMemory() >> 20),
          e);
    } catch (UncheckedIOException e) {
      return failure(
          Text.fill(
              "A temporary file could not be used (%s). Free some disk space, or set TMPDIR to another folder.",
              e.getCause().getMessage()),
          e);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return failure(
          Text.fill(
              "The engine failed unexpectedly (%s). Please report it, with the output of sitrep.",
              e.toString().lines().findFirst().orElse("")),
          e);
    }
  }

  private static String failure(String message, Throwable cause) {
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    return state("bridge_error", Map.of("message", message, "java_trace", trace.toString()));
  }

  private static String state(String state, Map<String, Object> content) {
    Map<String, Object> reply = Value.map("state", state);
    reply.putAll(content);
    return Json.of(reply).toString();
  }
}
