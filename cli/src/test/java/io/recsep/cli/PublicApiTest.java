package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.TextFile;
import io.recsep.cli.console.Console;
import io.recsep.connect.common.metrics.SinkMetrics;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.common.metrics.TaskMetrics;
import io.recsep.connect.sink.RecsepSinkConnector;
import io.recsep.connect.source.RecsepSourceConnector;
import io.recsep.smt.SetEnding;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A program or a configuration that was written for one release works with every later one. */
class PublicApiTest {
    private static final GeneratedFile LISTING = new GeneratedFile("docs/public-api.txt", PublicApiTest.class);
    private static final List<Class<?>> ONE_OF_EACH_PACKAGE = List.of(
            TextFile.class, SetEnding.class, RecsepSourceConnector.class, RecsepSinkConnector.class, Main.class);
    private static final String INTRODUCTION = """
            # What recsep promises for good. A release may add lines here, and never takes one away or changes it.
            # A class that is not listed is not API, even if it is public.
            # Made from the code by: %s
            """;

    @Test
    void theListingIsWhatTheCodeOffers() throws Exception {
        LISTING.check(
                INTRODUCTION.formatted(LISTING.command())
                        + section("Classes", classes())
                        + section("Settings", settings())
                        + section("Headers", headers())
                        + section("JMX", beans())
                        + section("Commands", commands(new Commands(Console.ofProcess()).parser())),
                "A line marked - is a promise broken: bring it back. A line marked + will be promised for good.");
    }

    @Test
    void noPublicSignatureMentionsATypeThatIsNotPromised() throws Exception {
        List<String> lines = classes();
        List<String> promised =
                lines.stream().map(line -> line.substring(0, line.indexOf(' '))).toList();

        assertThat(lines)
                .isNotEmpty()
                .allSatisfy(line -> assertThat(matches("io\\.recsep\\.[\\w.$]*\\w", line))
                        .as(line)
                        .allMatch(promised::contains));
    }

    private static List<String> classes() throws Exception {
        List<String> lines = new ArrayList<>();
        for (Class<?> member : ONE_OF_EACH_PACKAGE) {
            lines.addAll(Signatures.ofPackage(member));
        }
        return lines;
    }

    private static List<String> settings() {
        List<String> lines = new ArrayList<>();
        for (Plugin plugin : Plugin.all()) {
            for (ConfigKey key : plugin.settings()) {
                String setting = plugin.type().getSimpleName() + " " + key.name;
                String byDefault = key.hasDefault() ? "default '" + Plugin.defaultOf(key) + "'" : "required";
                lines.add(setting + ": " + key.type.name().toLowerCase(Locale.ROOT) + ", " + byDefault);
                Plugin.recommendedFor(key).forEach(choice -> lines.add(setting + "=" + choice));
            }
        }
        return lines;
    }

    /** One class defines the record format, and it spells out each name. */
    private static List<String> headers() throws IOException {
        String headers =
                Files.readString(Path.of("../core/src/main/java/io/recsep/internal/record/RecordHeaders.java"));
        return matches("(?<=\")recsep(\\.\\w+)+(?=\")", headers);
    }

    private static List<String> beans() throws JMException {
        List<String> lines = new ArrayList<>();
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        for (TaskMetrics metrics : List.of(new SourceMetrics(), new SinkMetrics())) {
            metrics.register("NAME", 0);
            try {
                for (ObjectName bean : server.queryNames(new ObjectName("*:connector=\"NAME\",*"), null)) {
                    for (MBeanAttributeInfo attribute :
                            server.getMBeanInfo(bean).getAttributes()) {
                        Object type = attribute.getDescriptor().getFieldValue("originalType");
                        lines.add(bean + " " + attribute.getName() + ": " + type);
                    }
                }
            } finally {
                metrics.unregister();
            }
        }
        return lines;
    }

    private static List<String> commands(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        List<String> lines = new ArrayList<>(List.of(name));
        for (ArgSpec argument : command.getCommandSpec().args()) {
            List<String> names = argument instanceof OptionSpec option
                    ? List.of(option.names())
                    : List.of("argument " + ((CommandLine.Model.PositionalParamSpec) argument).index());
            for (String argumentName : names) {
                lines.add(name + " " + argumentName + shape(argument));
                if (argument.type().isEnum()) {
                    for (Object choice : argument.type().getEnumConstants()) {
                        lines.add(name + " " + argumentName + "="
                                + choice.toString().toLowerCase(Locale.ROOT));
                    }
                }
            }
        }
        command.getSubcommands().values().forEach(each -> lines.addAll(commands(each)));
        return lines;
    }

    private static String shape(ArgSpec argument) {
        return (argument.arity().max() > 0 ? " " + argument.paramLabel() : "")
                + (argument.isMultiValue() ? ", repeatable" : "")
                + (argument.required() ? ", required" : "")
                + (argument.defaultValue() == null ? "" : ", default '" + argument.defaultValue() + "'");
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group())
                .toList();
    }

    private static String section(String title, Collection<String> lines) {
        assertThat(lines).as(title).isNotEmpty();
        return "\n## " + title + "\n" + String.join("\n", new TreeSet<>(lines)) + "\n";
    }
}
