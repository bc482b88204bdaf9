package io.recsep.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * The programs on both sides of a pipeline. One keeps a few files under way at all times; the other takes each file away
 * the moment that it appears, so that a second or a partial publication cannot hide behind a later one.
 */
final class Traffic implements AutoCloseable {
    private final Pipeline pipeline;
    private final int linesPerFile;
    private final int filesUnderWay;
    private final Map<String, byte[]> awaited = new ConcurrentHashMap<>();
    private final Set<String> taken = ConcurrentHashMap.newKeySet();
    private final List<String> brokenPromises = new CopyOnWriteArrayList<>();
    private final Future<Void> running;
    private int dropped;
    private boolean feeding = true;
    private volatile boolean closed;

    Traffic(Pipeline pipeline, int linesPerFile, int filesUnderWay) {
        this.pipeline = pipeline;
        this.linesPerFile = linesPerFile;
        this.filesUnderWay = filesUnderWay;
        FutureTask<Void> task = new FutureTask<>(this::run);
        running = task;
        new Thread(task, "traffic").start();
    }

    /** Announces a file that comes by another way than the input folder. */
    void expect(String name, byte[] content) {
        awaited.put(name, content);
    }

    /** Waits until some more files have come through. */
    void awaitProgress() {
        int goal = taken.size() + filesUnderWay;
        pipeline.await("more files").until(() -> check() && taken.size() >= goal);
    }

    /** Stops feeding, waits for the pipeline to drain, checks Whole and Once, and returns the number of files. */
    int finish() throws Exception {
        stopFeeding();
        pipeline.await("the last files").untilAsserted(() -> {
            assertThat(awaited.keySet()).isEmpty();
            assertThat(Folders.names(pipeline.in)).isEmpty();
        });
        pipeline.awaitSinkCaughtUp();
        close();
        running.get();
        take();
        check();
        return taken.size();
    }

    @Override
    public void close() {
        closed = true;
    }

    private boolean check() throws Exception {
        if (running.isDone()) {
            running.get();
        }
        assertThat(brokenPromises).isEmpty();
        return true;
    }

    private Void run() throws IOException, InterruptedException {
        while (!closed) {
            feed();
            take();
            Thread.sleep(20);
        }
        return null;
    }

    private synchronized void stopFeeding() {
        feeding = false;
    }

    private synchronized void feed() throws IOException {
        while (feeding && dropped - taken.size() < filesUnderWay) {
            String name = "file-" + ++dropped + ".txt";
            byte[] content = Samples.numbered(name, linesPerFile);
            expect(name, content);
            Folders.drop(pipeline.in.resolve(name), content);
        }
    }

    private void take() throws IOException {
        Path inHand = pipeline.out.resolveSibling("in-hand");
        for (String name : Folders.names(pipeline.out)) {
            Files.move(pipeline.out.resolve(name), inHand, StandardCopyOption.ATOMIC_MOVE);
            byte[] content = Files.readAllBytes(inHand);
            if (!taken.add(name)) {
                brokenPromises.add(name + " was published again");
            } else if (!Arrays.equals(content, awaited.remove(name))) {
                brokenPromises.add(name + " was published with the wrong " + content.length + " bytes");
            }
        }
    }
}
