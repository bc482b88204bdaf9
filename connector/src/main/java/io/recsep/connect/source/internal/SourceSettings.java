package io.recsep.connect.source.internal;

import io.recsep.connect.common.chain.ChainEntry;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.connect.common.chain.TransformHeadroom;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.connect.common.task.Digests;
import io.recsep.connect.common.task.SeparatorCautions;
import io.recsep.connect.common.task.TaskConfigs;
import io.recsep.connect.source.internal.SourceConfigDef.CleanupPolicy;
import io.recsep.connect.source.internal.SourceConfigDef.FileOrder;
import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetChoice;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.content.ContentInspector;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The values of the settings that {@link SourceConfigDef} declares, checked against each other. */
public final class SourceSettings {
    private static final String VALUE_CONVERTER = "value.converter";
    private static final String MAX_REQUEST_SIZE = "producer.override.max.request.size";
    private static final int LONG_SETTLE_FACTOR = 10;

    public final String connector;
    public final int taskNumber;
    public final int taskCount;
    public final TopicTemplate topic;
    public final Path inputPath;
    public final boolean follows;

    public final FileSelection selection;
    public final long maxDepth;
    public final boolean followsLinks;
    public final long scanIntervalMillis;
    public final long minimumAgeMillis;
    final Optional<Long> maximumAgeMillis;
    public final FileOrder order;
    public final Optional<String> readySuffix;

    public final boolean startsAtEnd;
    public final boolean sharesFolders;
    public final long maxOpenFiles;

    public final SeparatorRule rule;
    public final CharsetChoice charset;
    public final OnBinary onBinary;
    public final boolean expandsGzip;
    public final int maxRatio;
    public final long tailTimeoutMillis;
    public final long recordTimeoutMillis;
    public final SplitPlan.RecordOptions recordOptions;

    public final CleanupPolicy cleanupPolicy;
    public final Optional<Path> finishedPath;
    public final Optional<Path> errorPath;
    public final long offsetRetentionMillis;
    public final Optional<String> offsetTopic;

    public final boolean toleratesErrors;
    public final boolean hasTransforms;
    public final boolean hasOwnOffsetStore;
    public final boolean dropsOffsets;
    public final boolean requiresExactlyOnce;

    /** A transform may remove records, so a record that does not reach Kafka was not necessarily rejected. */
    public final boolean transformsMayFilter;

    /** A transform may send one file's records to several partitions. */
    public final boolean transformsMayScatter;

    /** The transforms have a DropLines with {@code remove}. */
    public final boolean removesLines;

    public final TransformChain.ChainHeader chainHeader;

    /** How long an exactly-once worker may keep a transaction open on purpose. */
    public final long transactionMillis;

    /** The topic or its template, plus a digest of any transforms that route records. Offsets store it. */
    public final String destination;

    /** A digest of the settings that decide what a file's lines are. If it changes, a partly sent file starts again. */
    public final long readSettingsDigest;

    /** What a starting task warns of: settings that are valid, but probably not what was meant. */
    public final List<String> cautions;

    private SourceSettings(ConfigParser config) {
        Map<String, String> properties = config.properties();
        connector = TaskConfigs.connectorName(properties);
        taskNumber = TaskConfigs.number(properties);
        taskCount = TaskConfigs.count(properties);
        topic = config.find(SourceConfigDef.TOPIC).orElseGet(() -> TopicTemplate.parse("_"));
        inputPath = config.find(SourceConfigDef.INPUT_PATH).orElseGet(() -> FileNames.absolute("."));
        follows = config.get(SourceConfigDef.FILE_MODE) == SourceConfigDef.FileMode.FOLLOW;
        selection = new FileSelection(config);
        maxDepth = config.get(SourceConfigDef.MAX_DEPTH);
        followsLinks = config.get(SourceConfigDef.FOLLOW_LINKS);
        scanIntervalMillis = config.get(SourceConfigDef.SCAN_INTERVAL);
        minimumAgeMillis = config.get(SourceConfigDef.MINIMUM_AGE);
        maximumAgeMillis = config.get(SourceConfigDef.MAXIMUM_AGE);
        order = config.get(SourceConfigDef.FILE_ORDER);
        readySuffix = config.get(SourceConfigDef.READY_SUFFIX);
        startsAtEnd = config.get(SourceConfigDef.FOLLOW_START) == SourceConfigDef.FollowStart.END;
        sharesFolders = config.get(SourceConfigDef.TASKS_BY) == SourceConfigDef.TasksBy.FOLDER;
        maxOpenFiles = config.get(SourceConfigDef.MAX_OPEN_FILES);
        rule = rule(config);
        charset = new CharsetChoice(
                config.get(SourceConfigDef.CHARSET).orElse(null),
                config.get(SourceConfigDef.CHARSET_CANDIDATES),
                config.get(SourceConfigDef.CHARSET_FALLBACK));
        onBinary = config.get(SourceConfigDef.ON_BINARY);
        expandsGzip = config.get(SourceConfigDef.COMPRESSION) == SourceConfigDef.CompressionMode.AUTO;
        maxRatio = (int) Math.min(config.get(SourceConfigDef.MAX_RATIO), Integer.MAX_VALUE);
        tailTimeoutMillis = config.get(SourceConfigDef.TAIL_TIMEOUT);
        recordTimeoutMillis = config.get(SourceConfigDef.RECORD_TIMEOUT);
        recordOptions = new SplitPlan.RecordOptions(
                config.get(SourceConfigDef.RECORD_MODE) == SourceConfigDef.RecordMode.BLOCK && rule.allowsBlocks(),
                config.get(SourceConfigDef.VALUE_FORMAT) == SourceConfigDef.ValueFormat.BYTES,
                config.get(SourceConfigDef.END_MARKER) == SourceConfigDef.EndMarker.RECORD,
                config.get(SourceConfigDef.SKIP_LINES),
                maxRecordBytes(config),
                TransformHeadroom.forTransforms(properties));
        cleanupPolicy = config.get(SourceConfigDef.CLEANUP_POLICY);
        finishedPath = config.get(SourceConfigDef.FINISHED_PATH);
        errorPath = config.get(SourceConfigDef.ERROR_PATH);
        offsetRetentionMillis = config.get(SourceConfigDef.OFFSET_RETENTION);
        offsetTopic = config.get(SourceConfigDef.OFFSET_TOPIC);
        toleratesErrors = config.toleratesErrors();
        hasTransforms = !config.other("transforms").isEmpty();
        hasOwnOffsetStore = !config.other("offsets.storage.topic").isEmpty()
                || !config.other("producer.override.bootstrap.servers").isEmpty();

        dropsOffsets = config.get(SourceConfigDef.OFFSET_CLEANUP) == SourceConfigDef.OffsetCleanup.AUTO;
        requiresExactlyOnce = config.other("exactly.once.support").equalsIgnoreCase("required");
        TransformHints transforms = new TransformHints(ChainEntry.transforms(properties));
        transformsMayFilter = transforms.mayFilter();
        transformsMayScatter = transforms.mayScatter();
        TransformChain edits = ChainParser.of(properties);
        removesLines = edits.removesLines();
        chainHeader = edits.asHeader();
        destination = topic + transforms.routingSuffix();
        transactionMillis = config.other("transaction.boundary").equalsIgnoreCase("interval")
                ? number(config, "transaction.boundary.interval.ms", 60_000)
                : 0;
        readSettingsDigest = Digests.of(
                rule.format(),
                ruleOptions(),
                String.valueOf(charset.declared()),
                onBinary,
                expandsGzip,
                recordOptions.skipLines());
        cautions = SeparatorCautions.of(config, SourceConfigDef.RECSEP, SourceConfigDef.CHARSET);
        checkConflicts(config);
        checkConverters(config);
    }

    public static SourceSettings of(Map<String, String> properties) {
        return ConfigParser.parse(properties, SourceSettings::new);
    }

    /** Checks the settings, and also the folders. A starting task does not: it waits for a share that is away. */
    public static void validate(ConfigParser config) {
        SourceSettings settings = new SourceSettings(config);
        Path input = settings.inputPath;
        String shown = Printable.quoted(input);
        Setting<Path> setting = SourceConfigDef.INPUT_PATH;
        config.refuseIf(!Files.exists(input), setting, "the folder " + shown + " does not exist on this worker");
        String notAFolder = shown + " is not a folder; to read one file, give its folder and set input.file.globs";
        config.refuseIf(!Files.isDirectory(input), setting, notAFolder);
        config.refuseIf(!Files.isReadable(input), setting, "this worker may not read " + shown);
        config.refuseIf(
                settings.cleansUp() && Files.isDirectory(input) && !Files.isWritable(input),
                SourceConfigDef.CLEANUP_POLICY,
                "this worker may not write to " + shown + "; only NONE works there");
        if (settings.cleanupPolicy == CleanupPolicy.MOVE) {
            settings.finishedPath.ifPresent(
                    folder -> config.requireWritableFolder(SourceConfigDef.FINISHED_PATH, folder));
        }
        settings.errorPath.ifPresent(folder -> config.requireWritableFolder(SourceConfigDef.ERROR_PATH, folder));
    }

    public ContentInspector inspector(ContentInspector.Opener file, boolean expand) throws IOException {
        CharsetDetector detector = new CharsetDetector(charset, rule.expectsControls() || onBinary == OnBinary.TEXT);
        return new ContentInspector(file, expand ? maxRatio : 0, detector, rule);
    }

    /** The rule's quote, escape and start pattern, for digests. Without the last two it is what 1.0.0 hashed. */
    public String ruleOptions() {
        return rule.escape().isEmpty() && rule.recordStart().isEmpty()
                ? rule.quote()
                : String.join("\0", rule.quote(), rule.escape(), rule.recordStart());
    }

    public boolean hasTopicPerFile() {
        return !topic.plain;
    }

    public boolean cleansUp() {
        return cleanupPolicy != CleanupPolicy.NONE;
    }

    /** The settle time of a file that is empty or ends in NULs. With ready markers it is no longer than any other. */
    public long longSettleMillis() {
        return readySuffix.isPresent()
                ? minimumAgeMillis
                : Math.min(minimumAgeMillis, Long.MAX_VALUE / LONG_SETTLE_FACTOR) * LONG_SETTLE_FACTOR;
    }

    /** Tells whether a file in a folder that is scanned is one to send. */
    public boolean selects(String name) {
        return selection.selects(name);
    }

    /** Tells whether a scan enters every folder on the way to this file. */
    public boolean reaches(String name) {
        int depth = 1;
        for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1), depth++) {
            if (selection.excludes(name.substring(0, slash))) {
                return false;
            }
        }
        return maxDepth == 0 || depth <= maxDepth;
    }

    /** Tells whether this name belongs to this task. Never change the hash: tasks of two releases may run at once. */
    public boolean owns(String name) {
        return (Integer.toUnsignedLong(name.hashCode() * 0x9e3779b9) * taskCount) >>> 32 == taskNumber;
    }

    /** Tells whether this task follows a path. The files directly in the input folder count as one subfolder. */
    public boolean ownsFolderOf(String name) {
        return !sharesFolders || owns(name.substring(0, name.indexOf('/') + 1));
    }

    private static int maxRecordBytes(ConfigParser config) {
        long request = number(config, MAX_REQUEST_SIZE, Long.MAX_VALUE);
        Optional<Integer> set = config.get(SourceConfigDef.MAX_RECORD_BYTES);
        config.refuseIf(
                set.isPresent() && set.get() > request,
                SourceConfigDef.MAX_RECORD_BYTES,
                "the producer would refuse such a record; raise " + MAX_REQUEST_SIZE + " too");
        return set.orElse((int) Math.min(request, SplitPlan.RecordOptions.DEFAULT_MAX_BYTES));
    }

    /** One of Connect's own settings. Connect reports a wrong value itself, so here it gives the fallback. */
    private static long number(ConfigParser config, String name, long fallback) {
        return config.other(name).matches("[0-9]{1,18}") ? Long.parseLong(config.other(name)) : fallback;
    }

    private static SeparatorRule rule(ConfigParser config) {
        SeparatorRule rule = config.get(SourceConfigDef.RECSEP);
        Setting<?> adding = SourceConfigDef.QUOTE_CHAR;
        try {
            rule = rule.withQuote(config.get(SourceConfigDef.QUOTE_CHAR).orElse(""));
            adding = SourceConfigDef.ESCAPE_CHAR;
            rule = rule.withEscape(config.get(SourceConfigDef.ESCAPE_CHAR).orElse(""));
            adding = SourceConfigDef.RECORD_START;
            rule = rule.withRecordStart(config.get(SourceConfigDef.RECORD_START));
        } catch (IllegalArgumentException e) {
            config.refuse(adding.name(), Printable.cause(e));
        }
        return rule;
    }

    private void checkConflicts(ConfigParser config) {
        config.refuseIf(
                cleanupPolicy == CleanupPolicy.MOVE && finishedPath.isEmpty(),
                SourceConfigDef.FINISHED_PATH,
                "cleanup.policy=MOVE needs a folder to move files to");
        String inputItself = "it cannot be input.path, though it can be inside it";
        config.refuseIf(finishedPath.equals(Optional.of(inputPath)), SourceConfigDef.FINISHED_PATH, inputItself);
        config.refuseIf(errorPath.equals(Optional.of(inputPath)), SourceConfigDef.ERROR_PATH, inputItself);
        config.refuseIf(
                charset.declared() != null && !charset.candidates().isEmpty(),
                SourceConfigDef.CHARSET_CANDIDATES,
                "there is nothing to choose unless file.charset is auto");
        config.refuseIf(
                offsetTopic.equals(Optional.of(topic.toString())),
                SourceConfigDef.OFFSET_TOPIC,
                "it cannot be the topic of the lines");
        if (charset.declared() != null && rule.kind() == SeparatorRule.RuleType.FIXED) {
            int unit = Encoding.of(charset.declared()).unit();
            config.refuseIf(
                    rule.length() % unit != 0,
                    SourceConfigDef.RECSEP,
                    "the length would cut " + charset.declared() + " code units in two");
        }
        String onlyFollowing = "it needs file.mode=follow";
        config.refuseIf(!follows && startsAtEnd, SourceConfigDef.FOLLOW_START, onlyFollowing);
        config.refuseIf(!follows && sharesFolders, SourceConfigDef.TASKS_BY, onlyFollowing);
        config.refuseIf(
                sharesFolders && maxDepth == 1,
                SourceConfigDef.TASKS_BY,
                "input.max.depth=1 leaves no subfolder to share");
        String neverEnds = "a followed file never ends, so this does not go with file.mode=follow";
        config.refuseIf(follows && cleansUp(), SourceConfigDef.CLEANUP_POLICY, neverEnds);
        config.refuseIf(follows && readySuffix.isPresent(), SourceConfigDef.READY_SUFFIX, neverEnds);
        config.refuseIf(follows && order != FileOrder.ANY, SourceConfigDef.FILE_ORDER, neverEnds);
        config.refuseIf(follows && recordOptions.endMarker(), SourceConfigDef.END_MARKER, neverEnds);
        config.refuseIf(
                follows && onBinary == OnBinary.COPY,
                SourceConfigDef.ON_BINARY,
                "binary files cannot be followed; use skip or text");
    }

    /** A connector sees only the converters that are set on it, and not the worker's. */
    private void checkConverters(ConfigParser config) {
        String converter = config.other(VALUE_CONVERTER);
        boolean schemaless = isOneOf(converter, "Json")
                && config.other(VALUE_CONVERTER + ".schemas.enable").equalsIgnoreCase("false");
        config.refuseIf(
                recordOptions.bytes() && (converter.isEmpty() || schemaless || isOneOf(converter, "String")),
                SourceConfigDef.VALUE_FORMAT,
                "value.format=bytes needs a value.converter on this connector that carries bytes, such as"
                        + " org.apache.kafka.connect.converters.ByteArrayConverter");
        String primitives = "Boolean|Short|Integer|Long|Float|Double";
        String notForText = "ByteArray|" + primitives;
        config.refuseIf(
                isOneOf(converter, recordOptions.bytes() ? primitives : notForText),
                SourceConfigDef.VALUE_FORMAT,
                "value.converter " + Printable.quoted(converter) + " cannot carry these values; strings go with"
                        + " StringConverter or JsonConverter, and value.format=bytes with ByteArrayConverter");
        if (isOneOf(config.other("key.converter"), notForText)) {
            config.refuse(
                    "key.converter", "the key is a string, which this converter cannot carry; use StringConverter");
        }
    }

    /** Connect accepts a converter's class name also without its package and without "Converter". */
    private static boolean isOneOf(String converter, String kinds) {
        return converter.matches(".*\\b(" + kinds + ")(Converter)?");
    }
}
