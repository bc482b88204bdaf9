package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.internal.util.Printable;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;

/** Logs the warnings for a consumer or a topic that is not where the checkpoint left it. */
record SeekWarnings(SinkContext sink, TopicPartition partition) {
    void sentBack(long start, long next) {
        warn("the consumer started at offset " + start + ", past the checkpoint's " + next + ", and was sent back."
                + " Perhaps the sink has run while output.path was not mounted. To skip records on purpose, stop the"
                + " sink and use " + restCall("PATCH"));
    }

    void startsLate(long oldest, long start) {
        warn("no checkpoint here has taken a record, so the sink starts with the consumer at offset " + start
                + ", and builds nothing from offsets " + oldest + " to " + (start - 1) + ". Check that "
                + Printable.quoted(sink.settings.outputPath) + " is mounted. To build those files, stop the sink and"
                + " use " + restCall("DELETE"));
    }

    void idlePlaceMovesBack(long start, long next) {
        warn(startedEarly(start, next) + "The sink has taken no record here, so it starts there. Unless its group was"
                + " reset, the topic was made anew, and records before offset " + start + " may have expired unread;"
                + " then have the source send their files again");
    }

    void rebuilds(long start, long next) {
        warn(startedEarly(start, next) + "That is taken for a reset of its group, so the files from there on are built"
                + " again, and followed ones only if they are gone. A group that has expired and commits that kept failing"
                + " look the same; on.rewind=ignore goes on from the checkpoint");
    }

    /** Warns only if the early start is {@code unexpected}, which means that no crash explains it. */
    void goesOn(long start, long next, boolean unexpected) {
        String why = sink.settings.onRewind == SinkSettings.OnRewind.IGNORE
                ? "Under on.rewind=ignore"
                : "The latest offset commits may have failed, so";
        String text = startedEarly(start, next) + why + " the sink goes on from the checkpoint. To build files again,"
                + " stop the sink and use " + restCall("PATCH");
        if (unexpected) {
            warn(text);
        } else {
            sink.metrics.info(partition.toString(), text);
        }
    }

    void nothingToRebuild(long start, long next) {
        warn(startedEarly(start, next) + "The last record that the sink took is gone, so nothing is built again");
    }

    void topicRecreated(long next) {
        warn("the topic no longer has the records that the sink took before offset " + next
                + ", so it was made anew or cut"
                + " short. It is read from its start, and no version that was published is published again. Records that"
                + " the sink had not read from the old topic are lost; have the source send their files again");
    }

    void slow(long millis) {
        warn("the consumer gave no record for " + millis / 1000 + " s after a seek, so files wait while the sink checks"
                + " the topic. If fetch.max.wait.ms is that long, set it as consumer.override.fetch.max.wait.ms");
    }

    void unanswered(long offset) {
        warn("the consumer was sent back to offset " + offset + " and has given no record since, though the topic has"
                + " some. It may be slow or paused. Under auto.offset.reset=latest, records may have expired unread, and"
                + " later ones then wait for a new record; to go on now, stop the sink and set an offset that the topic"
                + " has with " + restCall("PATCH"));
    }

    /** Throws under {@code on.gap=fail}, unless the hole may be no more than a transaction's marker. */
    void expired(TopicPlace.Hole hole) {
        String text = describe(hole)
                + ", and the record before has left the topic, so records may have expired unread"
                + (hole.widest() == 1 ? " (or it was a transaction's marker)" : "")
                + ". Raise the topic's retention, and have the source send their files again. Under"
                + " auto.offset.reset=latest some may still be in the topic; " + restCall("PATCH")
                + " goes back to them";
        if (hole.widest() > 1 && sink.settings.onGap == SinkSettings.OnGap.FAIL) {
            throw new ConnectException(partition + ": " + text + ". To go on, change on.gap, or stop the sink and set"
                    + " the offset " + (hole.last() + 1) + " with " + restCall("PATCH"));
        }
        warn(text);
    }

    /** Warns of a hole at the sink's first offset, unless filters or a transaction's marker there can explain it. */
    void missingAtStart(TopicPlace.Hole hole, TopicPlace place) {
        boolean marker = hole.widest() == 1
                && hole.first() > 0
                && place.kind() == TopicPlace.PlaceKind.FIRM
                && hole.first() == place.firstOffset();
        if (!sink.settings.mayDropRecords && !marker) {
            warn(describe(hole) + " where the sink was to begin. Unless a transaction was aborted there, records have"
                    + " expired unread; raise the topic's retention, and have the source send their files again");
        }
    }

    private static String describe(TopicPlace.Hole hole) {
        return hole.first() == hole.last()
                ? "offset " + hole.first() + " is missing"
                : "offsets " + (hole.last() - hole.first() < hole.widest() ? "" : "in the range ") + hole.first()
                        + " to " + hole.last() + " are missing";
    }

    private static String startedEarly(long start, long next) {
        return "the consumer started at offset " + start + ", before the checkpoint's " + next + ". ";
    }

    private String restCall(String method) {
        return method + " /connectors/" + sink.settings.connector + "/offsets";
    }

    private void warn(String text) {
        sink.metrics.warning(partition.toString(), text);
    }
}
