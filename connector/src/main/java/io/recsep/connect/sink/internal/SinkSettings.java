package io.recsep.connect.sink.internal;

import io.recsep.Separator;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.connect.common.task.SeparatorCautions;
import io.recsep.connect.common.task.TaskConfigs;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef.Importance;

/**
 * Declares the sink's settings, from which docs/settings.md is generated, and holds their values. A new setting needs a
 * {@link Setting} constant, a field, and a line in the constructor.
 */
public final class SinkSettings {
    public enum OnExisting {
        REPLACE,
        BACKUP,
        SKIP,
        FAIL
    }

    public enum OnGap {
        REJECT,
        FAIL,
        ALLOW
    }

    public enum OnRewind {
        REBUILD,
        IGNORE
    }

    public enum OnMismatch {
        WARN,
        REJECT
    }

    public static final ConfigBuilder CONFIG = ConfigBuilder.forConnector().group("Output", Importance.HIGH);

    private static final Setting<Path> OUTPUT_PATH = CONFIG.required(
            "output.path",
            "Output folder",
            FileNames::absolute,
            "The folder that files are published in, at the same path on every worker. It is made if its parent exists.");
    private static final Setting<PathTemplate> TEMPLATE = CONFIG.text(
            "output.file.template",
            "File name template",
            "${path}",
            PathTemplate::parse,
            "A file's path below `output.path`, from `${path}` (the key), `${topic}`, `${dir}`, `${name}`, `${stem}` and"
                    + " `${ext}`. Both `${stem}.${ext}` and `${stem}${ext}` give the name.");
    private static final Setting<OnExisting> ON_EXISTING = CONFIG.choice(
            "on.existing",
            "If the file exists",
            OnExisting.REPLACE,
            "`replace` it; keep it as `NAME.bak`, `NAME.2.bak` and so on (`backup`); drop the new file (`skip`); or"
                    + " `fail` the task, which keeps the new file staged.");

    static {
        CONFIG.group("Conversion", Importance.MEDIUM);
    }

    private static final Setting<Optional<Separator>> RECSEP = CONFIG.text(
            "output.recsep",
            "Line ending",
            "original",
            orOriginal(Separator::parse),
            "`original`, or the separator that replaces every ending: a name such as `lf` or `crlf`, or a literal.");
    private static final Setting<Optional<Charset>> CHARSET = CONFIG.text(
            "output.charset",
            "Charset",
            "original",
            orOriginal(text -> CharsetNames.parse(text.strip())),
            "`original`, or the charset to write. A file with a character that it lacks, or with bytes that are not"
                    + " text in the file's own charset, is rejected.");
    private static final Setting<Presence> BOM = CONFIG.choice(
            "output.bom",
            "Byte order mark",
            Presence.ORIGINAL,
            "Whether a file starts with a BOM. Only the Unicode charsets and GB18030 have one.");
    private static final Setting<Presence> FINAL_ENDING = CONFIG.choice(
            "output.final.ending",
            "Final ending",
            Presence.ORIGINAL,
            "Whether the last line has an ending. An added one is `output.recsep`, or else that of the line before.");

    static {
        CONFIG.group("Faults", Importance.LOW);
    }

    private static final Setting<OnGap> ON_GAP = CONFIG.choice(
            "on.gap",
            "If lines are missing",
            OnGap.REJECT,
            "`reject` the partial file; `fail` the task; or write the lines that came"
                    + " (`allow`), for filtered topics. `fail` also stops at records that expired unread.");
    private static final Setting<OnMismatch> ON_MISMATCH = CONFIG.choice(
            "on.mismatch",
            "If the checksum differs",
            OnMismatch.WARN,
            "For a file that arrives with other bytes than the source sent: publish it and `warn`, as suits transforms"
                    + " that are not recsep's; or `reject` it.");
    private static final Setting<OnRewind> ON_REWIND = CONFIG.choice(
            "on.rewind",
            "If the consumer starts early",
            OnRewind.REBUILD,
            "What it means if the consumer starts well before the sink's checkpoint. `rebuild` takes that for a reset of"
                    + " the group and writes the files again, which failed offset commits can also set off. With `ignore`,"
                    + " only the REST API resets the sink.");
    private static final Setting<Optional<Path>> WORK_PATH = CONFIG.optional(
            "work.path",
            "Work folder",
            FileNames::absolute,
            "Where staged files and checkpoints are kept, on the file system of `output.path`. By default `.recsep`"
                    + " inside it.");
    private static final Setting<Long> STAGED_TIMEOUT = CONFIG.number(
            "staged.timeout.ms",
            "Wait for an unfinished file",
            7 * 24 * 3600 * 1000L,
            1,
            "A staged file that has had no record for this long is rejected.");

    public final String connector;
    public final Path outputPath;
    public final Path workPath;
    final PathTemplate template;
    public final Conversion conversion;
    public final OnExisting onExisting;
    public final OnGap onGap;
    public final OnMismatch onMismatch;
    public final OnRewind onRewind;
    public final long stagedTimeoutMillis;
    public final boolean toleratesErrors;
    public final ConsumerSettings consumer;

    /** A transform or {@code errors.tolerance=all} may drop records before the task sees them. */
    public final boolean mayDropRecords;

    public final TransformChain chain;

    /** What a starting task warns of: settings that are valid, but probably not what was meant. */
    public final List<String> cautions;

    private SinkSettings(ConfigParser config) {
        Map<String, String> properties = config.properties();
        connector = TaskConfigs.connectorName(properties);
        outputPath = config.find(OUTPUT_PATH).orElseGet(() -> FileNames.absolute("."));
        workPath = config.get(WORK_PATH).orElseGet(() -> outputPath.resolve(WorkFolder.DEFAULT_NAME));
        template = config.get(TEMPLATE);
        conversion = new Conversion(
                config.get(RECSEP).orElse(null),
                config.get(CHARSET).orElse(null),
                config.get(BOM),
                config.get(FINAL_ENDING));
        cautions = SeparatorCautions.of(config, RECSEP, CHARSET);
        onExisting = config.get(ON_EXISTING);
        onGap = config.get(ON_GAP);
        onMismatch = config.get(ON_MISMATCH);
        onRewind = config.get(ON_REWIND);
        stagedTimeoutMillis = config.get(STAGED_TIMEOUT);
        toleratesErrors = config.toleratesErrors();
        consumer = ConsumerSettings.of(properties);
        chain = ChainParser.of(properties);
        mayDropRecords = toleratesErrors || !config.other("transforms").isEmpty();
        config.refuseIf(outputPath.startsWith(workPath), WORK_PATH, "it cannot be output.path or a folder above that");
        checkConversion(config);
    }

    public static SinkSettings of(Map<String, String> properties) {
        return ConfigParser.parse(properties, SinkSettings::new);
    }

    /** Checks the settings, and also the folders. A starting task does not: it waits for a share that is away. */
    public static void validate(ConfigParser config) {
        SinkSettings settings = new SinkSettings(config);
        config.requireWritableFolder(OUTPUT_PATH, settings.outputPath);
        if (config.get(WORK_PATH).isPresent()) {
            config.requireWritableFolder(WORK_PATH, settings.workPath);
            config.refuseIf(
                    !store(settings.workPath).equals(store(settings.outputPath)),
                    WORK_PATH,
                    "it is on another file system than output.path, so files could not be published in one step");
        }
    }

    public WorkFolder workFolder() {
        return WorkFolder.of(workPath, connector);
    }

    private void checkConversion(ConfigParser config) {
        if (conversion.charset() == null) {
            return;
        }
        Encoding encoding = Encoding.of(conversion.charset());
        config.refuseIf(
                conversion.bom() == Presence.ADD && encoding.bom().length == 0,
                BOM,
                encoding + " has no byte order mark");
        try {
            EndingBytes.bytes(conversion.separator() == null ? Separator.NONE : conversion.separator(), encoding);
        } catch (UnwritableTextException e) {
            config.refuse(RECSEP.name(), Printable.cause(e));
        }
    }

    private static Optional<FileStore> store(Path folder) {
        try {
            return Optional.of(Files.getFileStore(
                    Files.exists(folder) ? folder : folder.resolve("..").normalize()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static <T> Function<String, Optional<T>> orOriginal(Function<String, T> parser) {
        return text -> text.strip().equalsIgnoreCase("original") ? Optional.empty() : Optional.of(parser.apply(text));
    }
}
