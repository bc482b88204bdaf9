package io.recsep.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import io.recsep.cli.Folder;
import io.recsep.cli.Launch;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged {@code recsep run}, in a process of its own. */
@DisabledOnOs(OS.WINDOWS)
class RunIT {
    private static final Path EXAMPLES = Path.of("../examples/mixed").toAbsolutePath();
    private static final Duration LONG = Duration.ofMinutes(2);

    private final Path root;
    private final Path temporary;
    private final Path in;
    private final Path out;

    RunIT(@TempDir Path root) throws IOException {
        this.root = root;
        temporary = Files.createDirectory(root.resolve("tmp"));
        in = Files.createDirectory(root.resolve("in ${env:HOME}, [1] "));
        out = root.resolve("out");
    }

    @AfterEach
    void noTemporaryDataIsLeft() {
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void exactTheExamplesComeBackAndASecondRunConvertsThem() throws Exception {
        Path abandoned = new Folder(temporary).write("recsep-broker-1/lock", "");
        Map<String, String> texts = new HashMap<>(new Folder(EXAMPLES).contents());
        texts.remove("pixel.png");

        Outcome first = run(EXAMPLES, out).assertDone();

        assertThat(new Folder(out).contents()).isEqualTo(texts);
        assertThat(out.resolve(".recsep")).doesNotExist();
        assertThat(abandoned).doesNotExist();
        assertThat(first.err()).isEmpty();
        assertThat(first.out()).startsWith("6 files published");
        assertThat(Files.readString(Path.of("../docs/command-line.md")))
                .contains(first.out().lines().skip(1).toList());

        run(EXAMPLES.resolve("merged.txt"), out, "--to=crlf", "--source=record.mode=line")
                .assertDone();

        texts.compute("merged.txt", (name, text) -> text.replaceAll("\r\n|\r|\n", "\r\n"));
        assertThat(new Folder(out).contents()).isEqualTo(texts);
    }

    @Test
    void loudARejectedFileFailsTheRunAndStatusShowsItWhileTheOthersFlow() throws Exception {
        new Folder(in).write("good.txt", "plain\n");
        new Folder(in).write("bad.txt", "5 €\n");
        new Folder(in).write("odd.txt", new byte[] {'x', ' ', (byte) 0xe8, (byte) 0xf8, 'a', '\n'});
        Path inside = in.resolve("out");

        Outcome outcome = run(in, inside, "--sink=output.charset=US-ASCII").assertStatus(1);

        assertThat(outcome.out())
                .contains("1 file published", "rejected bad.txt", "U+20AC", "rejected files are in " + inside)
                .containsPattern("warning odd.txt: .*guess.*file.charset");
        assertThat(inside.resolve("good.txt")).hasContent("plain");
        assertThat(inside.resolve("bad.txt")).doesNotExist();
        assertThat(inside.resolve("out")).doesNotExist();
        assertThat(Outcome.of("status", inside).assertDone().out()).containsPattern("rejected +bad.txt.*U\\+20AC");
        assertThat(Outcome.of("status", inside, "--json").out())
                .contains("\"state\":\"set_aside\",\"key\":\"bad.txt\"");
        assertThat(Outcome.of("status", in).assertDone().out()).startsWith("nothing is staged");
    }

    @Test
    void loudAWrongSettingOrAFailedTaskGetsOneLine() throws Exception {
        new Folder(in).write("a.txt", "a\n");
        String transform = "--sink=transforms.t.type=org.apache.kafka.connect.transforms.ExtractField$Value";

        run(in, out, "--sink=transforms=t", transform, "--sink=transforms.t.field=x", "--sink=transforms.t.feld=x")
                .assertOneLine(2, "--sink transforms.t.feld", "did you mean transforms.t.field?");
        run(in, out, "--sink=transforms=t", transform, "--sink=transforms.t.field=x")
                .assertOneLine(1, "the sink failed: Only Struct");

        assertThat(out).doesNotExist();
    }

    @Test
    void boundedAWatchKeepsItsBrokerSmallAndCleansUpWhenStopped() throws Exception {
        try (Launch watch = start(in, out, "--watch", "--source=file.minimum.age.ms=0")) {
            await().atMost(LONG).until(() -> Files.readString(watch.err()).contains("watching"));
            byte[] noise = new byte[60 << 20];
            new Random(1).nextBytes(noise);
            Path file =
                    Files.write(root.resolve("big.txt"), Base64.getMimeEncoder().encode(noise));
            long size = Files.size(Files.move(file, in.resolve("big.txt")));

            await().atMost(LONG).until(() -> Files.exists(out.resolve("big.txt")));
            await().atMost(LONG).ignoreExceptions().until(() -> logBytes() < size / 2);
            watch.process().destroy();

            assertThat(watch.await().out()).startsWith("1 file published");
        }
        assertThat(Files.mismatch(in.resolve("big.txt"), out.resolve("big.txt")))
                .isEqualTo(-1);
        assertThat(out.resolve(".recsep")).doesNotExist();
    }

    @Test
    void boundedALineThatCompressesWellPassesASmallHeapAndTheSummaryHasWhatWasLeftOut() throws Exception {
        try (OutputStream line = Files.newOutputStream(in.resolve("line.txt"))) {
            byte[] megabyte = "a".repeat(1 << 20).getBytes(UTF_8);
            for (int count = 0; count < 220; count++) {
                line.write(megabyte);
            }
        }
        new Folder(in).write(".hidden", "a\n");

        Outcome outcome = runWithHeap("200m").assertDone();

        assertThat(outcome.out()).contains("1 file published", "left out:  1 file (.hidden)");
        assertThat(Files.mismatch(in.resolve("line.txt"), out.resolve("line.txt")))
                .isEqualTo(-1);
    }

    @Test
    void loudAHeapThatIsTooSmallGetsOneLine() throws Exception {
        new Folder(in).write("a.txt", "a\n".repeat(20_000_000));

        runWithHeap("20m").assertOneLine(1, "out of memory", "RECSEP_OPTS");
    }

    @Test
    void aUsersBrokerIsLeftAsItWasAndAnUnreachableOneIsNamed() throws Exception {
        new Folder(in).write("a.txt", "a\r\n".getBytes(UTF_8));
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Launch unreachable =
                        start(in, root.resolve("none"), "--bootstrap-server=127.0.0.1:" + silent.getLocalPort());
                EmbeddedBroker broker = new EmbeddedBroker()) {
            broker.awaitStart();
            Path client = new Folder(root).write("client.properties", "security.protocol=PLAINTEXT");

            run(in, out, "--to=lf", "--bootstrap-server=" + broker.address(), "--client-config=" + client)
                    .assertDone();

            assertThat(new Folder(out).contents()).containsOnly(entry("a.txt", "a\n"));
            try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
                await().atMost(LONG)
                        .until(() -> admin.listTopics().names().get().isEmpty());
                assertThat(admin.listGroups().all().get()).isEmpty();
            }
            unreachable.await().assertOneLine(1, "no Kafka broker answers at 127.0.0.1:" + silent.getLocalPort());
        }
    }

    private long logBytes() throws IOException {
        try (Stream<Path> files = Files.walk(temporary)) {
            return files.filter(file -> file.toString().contains(".log"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    private Outcome run(Object... arguments) throws Exception {
        try (Launch launch = start(arguments)) {
            return launch.await();
        }
    }

    private Outcome runWithHeap(String size) throws Exception {
        Map<String, String> environment = Map.of("TMPDIR", temporary.toString(), "RECSEP_OPTS", "-Xmx" + size);
        return Launch.run(root, environment, Launch.PACKAGED, "run", in, out);
    }

    private Launch start(Object... arguments) throws IOException {
        Object[] command = Stream.concat(Stream.of(Launch.PACKAGED, "run"), Stream.of(arguments))
                .toArray();
        return Launch.start(root, Map.of("TMPDIR", temporary.toString()), command);
    }
}
