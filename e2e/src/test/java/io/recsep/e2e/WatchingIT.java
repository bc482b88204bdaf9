package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What an operator sees of a running pipeline. */
@ExtendWith(OnKafka.class)
class WatchingIT {
    @Test
    void beansCountAndGoWithTheirTasks(Pipeline pipeline) throws Exception {
        byte[] text = utf8("a\r\nb\r\nc\n");
        pipeline.drop(Map.of("watched.txt", text, "picture.bin", Samples.binary()));
        pipeline.startSource(Map.of());
        pipeline.startSink(Map.of());
        pipeline.awaitPublished(Map.of("watched.txt", text));
        Beans source = new Beans(pipeline.worker(), pipeline.source);
        Beans sink = new Beans(pipeline.worker(), pipeline.sink);

        pipeline.await("the skipped file").until(() -> source.sum("FilesSkipped") == 1);
        assertThat(source.notices()).singleElement().asString().contains("picture.bin", "on.binary");
        for (Beans beans : List.of(source, sink)) {
            pipeline.await("the counts of " + beans.connector()).untilAsserted(() -> {
                assertThat(beans.sum("FilesDone")).isEqualTo(1);
                assertThat(beans.sum("FilesWaiting") + beans.sum("FilesInFlight"))
                        .isZero();
                assertThat(beans.sum("Lines")).isEqualTo(3);
                assertThat(beans.sum("Bytes")).isEqualTo(text.length);
                TabularData endings = (TabularData) beans.values("Endings").get(0);
                assertThat(endings.get(new Object[] {"crlf"}).get("value")).isEqualTo(2L);
            });
        }
        for (Beans beans : List.of(source, sink)) {
            pipeline.api().stop(beans.connector());
            pipeline.await("the bean to go").until(() -> beans.values("FilesDone"), List::isEmpty);
        }

        assertThat(pipeline.worker().log().lines().filter(line -> line.contains("watched.txt")))
                .as("one log line from each side")
                .hasSize(2);
    }
}
