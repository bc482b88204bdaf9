package io.recsep.connect.source.internal;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Globs;
import io.recsep.internal.io.GzipInput;
import io.recsep.internal.io.NamePattern;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.util.Printable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef.Importance;

/** Declares the source's settings, from which docs/settings.md is generated. {@link SourceSettings} reads them. */
public final class SourceConfigDef {
    enum FileMode {
        COMPLETE,
        FOLLOW
    }

    public enum FileOrder {
        ANY,
        NAME,
        MODIFIED
    }

    public enum OnBinary {
        SKIP,
        COPY,
        TEXT
    }

    enum CompressionMode {
        NONE,
        AUTO
    }

    enum RecordMode {
        LINE,
        BLOCK
    }

    enum ValueFormat {
        STRING,
        BYTES
    }

    enum EndMarker {
        NONE,
        RECORD
    }

    public enum CleanupPolicy {
        NONE,
        MOVE,
        DELETE
    }

    enum FollowStart {
        BEGINNING,
        END
    }

    enum TasksBy {
        NONE,
        FOLDER
    }

    enum OffsetCleanup {
        AUTO,
        NEVER
    }

    private static final int LEAST_RECORD_BYTES = 16 * 1024;
    private static final int MOST_RECORD_BYTES = 16 << 20;

    public static final ConfigBuilder CONFIG = ConfigBuilder.forConnector().group("Input", Importance.HIGH);

    static final Setting<TopicTemplate> TOPIC = CONFIG.required(
            "topic",
            "Topic",
            TopicTemplate::parse,
            "The topic for the records. It must not be compacted. It may hold a file's `${dir}`, `${stem}` and `${ext}`,"
                    + " in which each character that a topic's name cannot have becomes `_`.");
    static final Setting<Path> INPUT_PATH = CONFIG.required(
            "input.path", "Input folder", FileNames::absolute, "The folder to read, at the same path on every worker.");
    static final Setting<FileMode> FILE_MODE = CONFIG.choice(
            "file.mode",
            "File mode",
            FileMode.COMPLETE,
            "`complete` reads a file once it has settled. `follow` reads files as they grow, through rotations.");

    static {
        CONFIG.group("Finding files", Importance.MEDIUM);
    }

    static final Setting<Globs> GLOBS = CONFIG.text(
            "input.file.globs",
            "Include",
            "",
            SourceConfigDef::globs,
            "Comma-separated globs; all files if empty. One without `/` is matched against the name, one with it against"
                    + " the path below `input.path`. `**` crosses folders.");
    static final Setting<Optional<NamePattern>> PATTERN = CONFIG.optional(
            "input.file.pattern", "Name pattern", NamePattern::of, "A regex that the whole file name must match too.");
    static final Setting<Globs> EXCLUDE_GLOBS = CONFIG.text(
            "input.file.exclude.globs",
            "Exclude",
            ".*,*.tmp,*.part,*.filepart,~$*",
            SourceConfigDef::globs,
            "Globs of files and folders to leave alone. Unless you set it, the names that browsers, rclone, Hadoop and"
                    + " Windows give to unfinished files are left alone too.");
    static final Setting<Globs> MORE_EXCLUDE_GLOBS = CONFIG.text(
            "input.file.exclude.more.globs",
            "Also exclude",
            "",
            SourceConfigDef::globs,
            "More globs to leave alone. Unlike `input.file.exclude.globs`, this keeps the default ones.");
    static final Setting<Long> MAX_DEPTH = CONFIG.number(
            "input.max.depth", "Depth", 0, 0, "How many levels are read: 1 is the folder itself; 0 is no limit.");
    static final Setting<Boolean> FOLLOW_LINKS = CONFIG.flag(
            "input.follow.links",
            "Follow links",
            "Whether symbolic links are followed. Cleanup removes a link to a file, and not that file.");
    static final Setting<Long> SCAN_INTERVAL = CONFIG.number(
            "scan.interval.ms",
            "Scan interval",
            1000,
            1,
            "The pause between scans. It grows so that scanning takes at most a fifth of the time. While followed"
                    + " files are idle it grows further, up to a second, so that scanning takes about 3%.");
    static final Setting<Long> MINIMUM_AGE = CONFIG.number(
            "file.minimum.age.ms",
            "Settle time",
            3000,
            0,
            "A file is read when its size and times have been the same for this long, by the worker's clock. Without"
                    + " a ready marker, an empty file or text that ends in NULs takes ten times as long. Not used when"
                    + " following.");
    static final Setting<Optional<Long>> MAXIMUM_AGE = CONFIG.optional(
            "file.maximum.age.ms",
            "Greatest age",
            SourceConfigDef::millis,
            "A file that was last written longer ago than this is left alone until it changes. A file that has been"
                    + " partly sent is finished.");
    static final Setting<FileOrder> FILE_ORDER = CONFIG.choice(
            "file.order",
            "Order of files",
            FileOrder.ANY,
            "With `name` or `modified`, each task sends one file at a time, in that order among those that are ready."
                    + " With `any`, small files do not wait for large ones.");
    static final Setting<Optional<String>> READY_SUFFIX = CONFIG.optional(
            "file.ready.suffix",
            "Ready marker",
            SourceConfigDef::suffix,
            "With `.done`, `data.csv` waits for `data.csv.done`. Markers are not sent, and are cleaned up with their"
                    + " files.");

    static {
        CONFIG.group("Reading", Importance.MEDIUM);
    }

    static final Setting<SeparatorRule> RECSEP = CONFIG.text(
            "recsep",
            "Where lines end",
            "auto",
            SeparatorRule::parse,
            "`auto`, `dominant`, `unicode`, `runs`, `paragraph`, `fixed:N`, `edi`, a separator, or a list such as"
                    + " `lf,crlf`.");
    static final Setting<Optional<String>> QUOTE_CHAR = CONFIG.optional(
            "quote.char",
            "Quote",
            Function.identity(),
            "An ending in a cell that is quoted with this is data, as in CSV.");
    static final Setting<Optional<String>> ESCAPE_CHAR = CONFIG.optional(
            "escape.char",
            "Escape",
            Function.identity(),
            "The character after this one is data: an ending, a quote, or itself. Values keep their escapes.");
    static final Setting<String> RECORD_START = CONFIG.spacedText(
            "record.start.pattern",
            "Start of a record",
            "",
            text -> text.matches("[ \r\n]*") // not isBlank: a form feed or an RS character can start a record
                    ? ""
                    : SeparatorRule.AUTO.withRecordStart(text).recordStart(),
            "A regex. A record runs from a line in which it is found up to the next such line, as a log entry with its"
                    + " stack trace does.");
    static final Setting<Optional<Charset>> CHARSET = CONFIG.text(
            "file.charset",
            "Charset",
            "auto",
            text -> text.strip().equalsIgnoreCase("auto")
                    ? Optional.empty()
                    : Optional.of(CharsetNames.parse(text.strip())),
            "The files' charset, or `auto` to detect each file's.");
    static final Setting<List<Charset>> CHARSET_CANDIDATES = CONFIG.text(
            "file.charset.candidates",
            "Possible charsets",
            "",
            text -> Arrays.stream(text.split(","))
                    .filter(name -> !name.isBlank())
                    .map(name -> CharsetNames.parse(name.strip()))
                    .toList(),
            "The only legacy charsets that detection may choose from, the first winning a tie; any if empty.");
    static final Setting<Charset> CHARSET_FALLBACK = CONFIG.text(
            "file.charset.fallback",
            "Fallback charset",
            "windows-1252",
            text -> CharsetNames.parse(text.strip()),
            "For a file that fits no charset.");
    static final Setting<OnBinary> ON_BINARY = CONFIG.choice(
            "on.binary",
            "Binary files",
            OnBinary.SKIP,
            "`skip` them; `copy` them, untouched by any conversion; or read them as `text`.");
    static final Setting<CompressionMode> COMPRESSION = CONFIG.choice(
            "file.compression",
            "Compression",
            CompressionMode.NONE,
            "With `auto`, a gzip file, known by its content, is read as its text, and its key loses `.gz`.");
    static final Setting<Long> MAX_RATIO = CONFIG.number(
            "file.compression.max.ratio",
            "Expansion limit",
            GzipInput.DEFAULT_MAX_RATIO,
            1,
            "A gzip file is rejected if it expands past 256 MiB and to more than this many times its size.");
    static final Setting<Long> SKIP_LINES = CONFIG.number(
            "skip.lines", "Lines to skip", 0, 0, "Leading lines that are not sent. The others keep their numbers.");

    static {
        CONFIG.group("Following", Importance.MEDIUM);
    }

    static final Setting<FollowStart> FOLLOW_START = CONFIG.choice(
            "follow.start",
            "Where logs start",
            FollowStart.BEGINNING,
            "With `end`, the files that are there at the connector's very first scan are read from their ends. An empty"
                    + " marker record is sent for each, so that its offset is stored.");
    static final Setting<TasksBy> TASKS_BY = CONFIG.choice(
            "follow.tasks.by",
            "Sharing among tasks",
            TasksBy.NONE,
            "With `none`, one task follows all logs. With `folder`, each first-level subfolder belongs to one of"
                    + " `tasks.max` tasks.");
    static final Setting<Long> MAX_OPEN_FILES = CONFIG.number(
            "follow.max.open.files",
            "Files held open",
            512,
            0,
            "How many files a task holds open, to read them to their ends wherever they go. Beyond that, those idle"
                    + " longest are closed, and recognized later by their content. 0 holds none.");
    static final Setting<Long> TAIL_TIMEOUT = CONFIG.number(
            "follow.tail.timeout.ms",
            "Wait for a line's end",
            60_000,
            0,
            "When following, an unterminated last line is sent once its file has not changed for this long.");
    static final Setting<Long> RECORD_TIMEOUT = CONFIG.number(
            "record.timeout.ms",
            "Wait for a record's end",
            5000,
            0,
            "When following under `record.start.pattern` or `recsep=edi`, the last record is sent once its file has not"
                    + " changed for this long.");

    static {
        CONFIG.group("Records", Importance.MEDIUM);
    }

    static final Setting<RecordMode> RECORD_MODE = CONFIG.choice(
            "record.mode",
            "Record mode",
            RecordMode.LINE,
            "A record for each `line`, or a `block` of whole lines with their endings, up to 256 KiB. Blocks are not"
                    + " used with `record.start.pattern`, `escape.char` or `recsep=edi`.");
    static final Setting<ValueFormat> VALUE_FORMAT = CONFIG.choice(
            "value.format",
            "Value format",
            ValueFormat.STRING,
            "Decoded text, or the undecoded `bytes`, which need a `value.converter` on this connector that can carry them.");
    static final Setting<EndMarker> END_MARKER = CONFIG.choice(
            "end.marker",
            "End marker",
            EndMarker.NONE,
            "With `record`, an empty record ends each file, for pipelines that may filter out its last line.");
    static final Setting<Optional<Integer>> MAX_RECORD_BYTES = CONFIG.optional(
            "max.record.bytes",
            "Record size",
            SourceConfigDef::recordBytes,
            "Lines and blocks are split to fit a message of this size, from 16384 to 16777216. By default 1048576, or"
                    + " `producer.override.max.request.size` if that is less. Lower it to a topic's `max.message.bytes`.");

    static {
        CONFIG.group("Cleanup", Importance.MEDIUM);
    }

    static final Setting<CleanupPolicy> CLEANUP_POLICY = CONFIG.choice(
            "cleanup.policy",
            "After sending",
            CleanupPolicy.NONE,
            Function.identity(),
            "What becomes of a file once Kafka holds all of it. `NONE` needs no write access.");
    static final Setting<Optional<Path>> FINISHED_PATH = CONFIG.optional(
            "finished.path",
            "Finished folder",
            FileNames::absolute,
            "Where `MOVE` puts files. A name that is taken gets a suffix; nothing is overwritten.");
    static final Setting<Optional<Path>> ERROR_PATH = CONFIG.optional(
            "error.path",
            "Error folder",
            FileNames::absolute,
            "Where files that cannot be read are moved. Without it they stay.");
    static final Setting<OffsetCleanup> OFFSET_CLEANUP = CONFIG.choice(
            "offset.cleanup",
            "Forgetting removed files",
            OffsetCleanup.AUTO,
            "Whether the offsets of removed files are dropped (`auto`) or stay in the workers' memory (`never`). Under"
                    + " exactly-once, dropping one hangs the task on a worker that has a second offset store.");
    static final Setting<Long> OFFSET_RETENTION = CONFIG.number(
            "offset.retention.ms",
            "Memory of missing files",
            3_600_000,
            0,
            "The offset of a file that something else removed is dropped after this long. It is kept while the file's"
                    + " folder is missing or empty, as when a share is not mounted.");
    static final Setting<Optional<String>> OFFSET_TOPIC = CONFIG.optional(
            "offset.cleanup.topic",
            "Topic for forgetting",
            TopicTemplate::parsePlain,
            "Connect drops an offset only along with a record. By default the source uses the records of later files."
                    + " With a topic here, it sends empty records to that topic at once. Set it if most files are one record.");

    private SourceConfigDef() {}

    private static Globs globs(String list) {
        return new Globs(Globs.split(list));
    }

    private static int recordBytes(String text) {
        int bytes = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
        if (bytes < LEAST_RECORD_BYTES || bytes > MOST_RECORD_BYTES) {
            throw new IllegalArgumentException(Printable.quoted(text) + " is not a whole number from "
                    + LEAST_RECORD_BYTES + " to " + MOST_RECORD_BYTES);
        }
        return bytes;
    }

    private static long millis(String text) {
        if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) == 0) {
            throw new IllegalArgumentException(
                    Printable.quoted(text) + " is not a whole number of milliseconds above 0; a day is 86400000");
        }
        return Long.parseLong(text);
    }

    private static String suffix(String suffix) {
        if (suffix.contains("/") || suffix.contains("*") || suffix.indexOf(0) >= 0) {
            throw new IllegalArgumentException(Printable.quoted(suffix) + " is not the end of a name, such as .done");
        }
        return suffix;
    }
}
