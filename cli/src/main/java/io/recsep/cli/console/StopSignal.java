package io.recsep.cli.console;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Turns Ctrl-C and SIGTERM into a stop request. The process exits once the command has cleaned up and closed this. */
public final class StopSignal implements AutoCloseable {
    private final CompletableFuture<Boolean> requested = new CompletableFuture<>();
    private final CompletableFuture<Boolean> cleanedUp = new CompletableFuture<>();

    /** @param cleanupLimit the longest that the exit is delayed */
    public StopSignal(Duration cleanupLimit) {
        Runnable delayExit = () -> {
            requested.complete(true);
            await(cleanedUp, cleanupLimit);
        };
        Runtime.getRuntime().addShutdownHook(new Thread(delayExit, "stop"));
    }

    public boolean isRequested() {
        return requested.isDone();
    }

    /** Sleeps for {@code time} and returns false, or returns true as soon as a stop is requested. */
    public boolean await(Duration time) {
        return await(requested, time);
    }

    /** Waits until a stop is requested, or the work succeeds or fails. */
    public void awaitStopOr(CompletableFuture<?> work) {
        CompletableFuture.anyOf(requested, work.exceptionally(failure -> null)).join();
    }

    @Override
    public void close() {
        cleanedUp.complete(true);
    }

    private static boolean await(CompletableFuture<Boolean> event, Duration time) {
        try {
            return event.get(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
