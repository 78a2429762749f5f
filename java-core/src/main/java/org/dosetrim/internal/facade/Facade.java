package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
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
import java.util.function.Supplier;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.math.Backend;
import org.dosetrim.internal.text.Text;

/**
 * The one door for R and Python: named operations, with JSON in and out. Bulk data go through Arrow
 * files.
 *
 * <p>A job runs on its own thread and the caller polls it, because neither language can be
 * interrupted inside a Java call. A reply has a "state": "running" with the progress, "done" with
 * the "value", or "input_error" or "bridge_error" with a "message".
 */
public final class Facade {
  private static final long POLL_MILLISECONDS = 100;
  private static final long CANCEL_MILLISECONDS = 400;
  private static final ExecutorService THREADS = LocalRunner.daemonPool("dosetrim-job");
  private static final Map<String, Job> JOBS = new ConcurrentHashMap<>();

  private record Job(Future<String> reply, Progress progress) {}

  private Facade() {}

  /** Starts, polls or cancels the job that the message names. */
  public static String call(String message) {
    Arguments request = new Arguments(JsonParser.parseString(message).getAsJsonObject());
    String id = request.text("job");
    String operation = request.text("operation");
    if (operation.equals("cancel")) {
      Job job = JOBS.remove(id);
      if (job != null) {
        job.progress().cancel();
        await(job, CANCEL_MILLISECONDS);
      }
      return Json.object("state", "done").toString();
    }
    if (!operation.equals("poll")) {
      Progress progress = new Progress();
      JOBS.put(
          id,
          new Job(
              THREADS.submit(
                  () ->
                      reply(request, () -> run(operation, request.object("arguments"), progress))),
              progress));
    }
    Job job = JOBS.get(id);
    Optional<String> reply = await(job, POLL_MILLISECONDS);
    reply.ifPresent(finished -> JOBS.remove(id));
    return reply.orElseGet(
        () ->
            Json.object(
                    "state",
                    "running",
                    "activity",
                    job.progress().activity(),
                    "fraction",
                    job.progress().fraction())
                .toString());
  }

  /** The same in UTF-8, for rJava, whose strings depend on the locale. */
  public static byte[] callBytes(byte[] message) {
    return call(new String(message, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
  }

  /**
   * Estimates on the calling thread, over rows that are elsewhere. The arguments give their layout.
   */
  public static String estimateWith(String message, Function<Layout, Runner> runner) {
    Arguments request = new Arguments(JsonParser.parseString(message).getAsJsonObject());
    Arguments call = request.object("arguments");
    return reply(request, () -> Estimates.estimate(call, runner.apply(NuisanceCalls.layout(call))));
  }

  private static JsonObject run(String operation, Arguments call, Progress progress) {
    return switch (operation) {
      case "describe" -> NuisanceCalls.describe(call);
      case "audit" -> NuisanceCalls.audit(call, progress);
      case "load" -> NuisanceCalls.load(call, progress);
      case "save" -> NuisanceCalls.save(call, progress);
      case "roles" -> FittingCalls.roles(call);
      case "plan" -> FittingCalls.plan(call);
      case "refuse_values" -> FittingCalls.refuseValues(call);
      case "dropped" -> FittingCalls.dropped(call);
      case "density" -> FittingCalls.density(call);
      case "simulate" -> FittingCalls.simulate(call);
      case "estimate" -> Estimates.estimate(call, progress);
      case "sweep" -> Estimates.sweep(call, progress);
      case "influence" -> Estimates.influence(call, progress);
      case "profile" -> Estimates.profile(call, progress);
      case "diagnose" -> Estimates.diagnose(call, progress);
      case "overlap" -> Estimates.overlap(call, progress);
      case "compare" -> Results.compare(call);
      case "intervals" -> Results.intervals(call);
      case "project" -> Results.project(call);
      case "write_result" -> Results.write(call);
      case "read_result" -> Results.read(call);
      case "pack" -> Spool.pack(call, progress);
      case "unpack" -> Spool.unpack(call, progress);
      case "unknown_argument" ->
          throw new InputException(
              "There is no argument `"
                  + call.text("name")
                  + "`. "
                  + Text.suggestion(call.text("name"), call.texts("known")));
      case "report" ->
          Json.object(
              "java_version", System.getProperty("java.version"),
              "heap_mib", Runtime.getRuntime().maxMemory() >> 20,
              "cores", Runtime.getRuntime().availableProcessors(),
              "vector", Backend.CURRENT.vectorised(),
              "vector_off_because", Backend.CURRENT.fallbackReason());
      default -> throw new IllegalArgumentException("unknown operation " + operation);
    };
  }

  private static String reply(Arguments request, Supplier<JsonObject> work) {
    try {
      return Json.object("state", "done", "value", work.get()).toString();
    } catch (InputException e) {
      return Json.object("state", "input_error", "message", e.message(request.count("first_row")))
          .toString();
    } catch (OutOfMemoryError e) {
      return failure(
          "The Java engine ran out of its "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB of memory. The help of sitrep says how to give it more.",
          e);
    } catch (UncheckedIOException e) {
      return failure(
          "A temporary file could not be used ("
              + e.getCause().getMessage()
              + "). Free some disk space, or set TMPDIR to another folder.",
          e);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return failure(
          "The engine failed unexpectedly ("
              + e.toString().lines().findFirst().orElse("")
              + "). Please report it, with the output of sitrep.",
          e);
    }
  }

  private static String failure(String message, Throwable cause) {
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    return Json.object("state", "bridge_error", "message", message, "java_trace", trace.toString())
        .toString();
  }

  private static Optional<String> await(Job job, long milliseconds) {
    try {
      return Optional.of(job.reply().get(milliseconds, TimeUnit.MILLISECONDS));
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
