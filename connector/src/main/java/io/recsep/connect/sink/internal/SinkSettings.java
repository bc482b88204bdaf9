package io.recsep.connect.sink.internal;

import io.recsep.Separator;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.connect.common.chain.TransformValidator;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.connect.common.task.TaskConfigs;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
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
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef.Importance;

/** The sink's settings. */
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

    public static final ConfigBuilder FORM = new ConfigBuilder();

    static {
        FORM.group("Output", Importance.HIGH);
    }

    private static final Setting<Path> OUTPUT_PATH = FORM.required(
            "output.path",
            "Output folder",
            ConfigBuilder::path,
            "The folder that files are published in, at the same path on every worker. It is made if its parent exists.");
    private static final Setting<PathTemplate> TEMPLATE = FORM.text(
            "output.file.template",
            "File name template",
            "${path}",
            PathTemplate::parse,
            "A file's path below `output.path`, from `${path}` (the key), `${topic}`, `${dir}`, `${name}`, `${stem}` and"
                    + " `${ext}`. Both `${stem}.${ext}` and `${stem}${ext}` give the name.");
    private static final Setting<OnExisting> ON_EXISTING = FORM.choice(
            "on.existing",
            "If the file exists",
            OnExisting.REPLACE,
            "`replace` it; keep it as `NAME.bak`, `NAME.2.bak` and so on (`backup`); drop the new file (`skip`); or"
                    + " `fail` the task, which keeps the new file staged.");

    static {
        FORM.group("Conversion", Importance.MEDIUM);
    }

    private static final Setting<Optional<Separator>> RECSEP = FORM.text(
            "output.recsep",
            "Line ending",
            "original",
            orOriginal(Separator::parse),
            "`original`, or the separator that replaces every ending: a name such as `lf` or `crlf`, or a literal.");
    private static final Setting<Optional<Charset>> CHARSET = FORM.text(
            "output.charset",
            "Charset",
            "original",
            orOriginal(text -> CharsetNames.parse(text.strip())),
            "`original`, or the charset to write. A file with a character that it lacks, or with bytes that are not"
                    + " text in the file's own charset, is set aside.");
    private static final Setting<Presence> BOM = FORM.choice(
            "output.bom",
            "Byte order mark",
            Presence.ORIGINAL,
            "Whether a file starts with a BOM. Only the Unicode charsets and GB18030 have one.");
    private static final Setting<Presence> FINAL_ENDING = FORM.choice(
            "output.final.ending",
            "Final ending",
            Presence.ORIGINAL,
            "Whether the last line has an ending. An added one is `output.recsep`, or else that of the line before.");

    static {
        FORM.group("Faults", Importance.LOW);
    }

    private static final Setting<OnGap> ON_GAP = FORM.choice(
            "on.gap",
            "If lines are missing",
            OnGap.REJECT,
            "Set the partial file aside with its reason (`reject`); `fail` the task; or write the lines that came"
                    + " (`allow`), for filtered topics. `fail` also stops at records that expired unread.");
    private static final Setting<OnMismatch> ON_MISMATCH = FORM.choice(
            "on.mismatch",
            "If the checksum differs",
            OnMismatch.WARN,
            "For a file that arrives with other bytes than the source sent: publish it and `warn`, as suits transforms"
                    + " that are not recsep's; or set it aside (`reject`).");
    private static final Setting<OnRewind> ON_REWIND = FORM.choice(
            "on.rewind",
            "If the consumer starts early",
            OnRewind.REBUILD,
            "For a consumer that starts well before the checkpoint: take that for a reset of its group and `rebuild` the"
                    + " files from there, which failed commits can set off too; or `ignore` it, so that only the REST API"
                    + " resets the sink.");
    private static final Setting<Optional<Path>> WORK_PATH = FORM.optional(
            "work.path",
            "Work folder",
            ConfigBuilder::path,
            "Where staged files and checkpoints are kept, on the file system of `output.path`. By default `.recsep`"
                    + " inside it.");
    private static final Setting<Long> STAGED_TIMEOUT = FORM.number(
            "staged.timeout.ms",
            "Wait for an unfinished file",
            7 * 24 * 3600 * 1000L,
            1,
            "A staged file that has had no record for this long is set aside.");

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

    /** Connect may drop records before the task sees them. */
    public final boolean mayDropRecords;

    public final TransformChain chain;

    private SinkSettings(Map<String, String> properties, ConfigParser reading) {
        connector = TaskConfigs.connectorName(properties);
        outputPath = reading.find(OUTPUT_PATH).orElseGet(() -> ConfigBuilder.path("."));
        workPath = reading.get(WORK_PATH).orElseGet(() -> outputPath.resolve(WorkFolder.DEFAULT_NAME));
        template = reading.get(TEMPLATE);
        conversion = new Conversion(
                reading.get(RECSEP).orElse(null),
                reading.get(CHARSET).orElse(null),
                reading.get(BOM),
                reading.get(FINAL_ENDING));
        onExisting = reading.get(ON_EXISTING);
        onGap = reading.get(ON_GAP);
        onMismatch = reading.get(ON_MISMATCH);
        onRewind = reading.get(ON_REWIND);
        stagedTimeoutMillis = reading.get(STAGED_TIMEOUT);
        toleratesErrors = reading.toleratesErrors();
        consumer = ConsumerSettings.of(properties);
        chain = ChainParser.of(properties);
        mayDropRecords = toleratesErrors || !reading.other("transforms").isEmpty();
        reading.refuseIf(outputPath.startsWith(workPath), WORK_PATH, "it cannot be output.path or a folder above that");
        checkConversion(reading);
    }

    public static SinkSettings of(Map<String, String> properties) {
        ConfigParser reading = new ConfigParser(properties);
        SinkSettings settings = new SinkSettings(properties, reading);
        reading.check();
        return settings;
    }

    /** Also looks at the folders, which a starting task does not: it waits for a share that is away. */
    public static Config validate(Map<String, String> properties) {
        ConfigParser reading = new ConfigParser(properties);
        SinkSettings settings = new SinkSettings(properties, reading);
        reading.requireWritableFolder(OUTPUT_PATH, settings.outputPath);
        if (reading.get(WORK_PATH).isPresent()) {
            reading.requireWritableFolder(WORK_PATH, settings.workPath);
            reading.refuseIf(
                    !store(settings.workPath).equals(store(settings.outputPath)),
                    WORK_PATH,
                    "it is on another file system than output.path, so files could not be published in one step");
        }
        TransformValidator.check(properties, reading);
        return reading.report(FORM.definition());
    }

    public WorkFolder workFolder() {
        return WorkFolder.of(workPath, connector);
    }

    private void checkConversion(ConfigParser reading) {
        if (conversion.charset() == null) {
            return;
        }
        Encoding encoding = Encoding.of(conversion.charset());
        reading.refuseIf(
                conversion.bom() == Presence.ADD && encoding.bom().length == 0,
                BOM,
                encoding + " has no byte order mark");
        try {
            EndingBytes.bytes(conversion.separator() == null ? Separator.NONE : conversion.separator(), encoding);
        } catch (UnwritableTextException e) {
            reading.refuse(RECSEP.name(), Printable.cause(e));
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
