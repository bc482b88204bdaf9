package io.recsep.cli;

import static java.util.Objects.requireNonNullElse;

import io.recsep.Separator;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.OutOfMemory;
import io.recsep.cli.console.Subcommand;
import io.recsep.cli.console.Suggestion;
import io.recsep.cli.files.ConvertCommand;
import io.recsep.cli.files.CountCommand;
import io.recsep.cli.files.DeleteCommand;
import io.recsep.cli.files.DetectCommand;
import io.recsep.cli.files.ReplaceCommand;
import io.recsep.cli.files.SpliceCommand;
import io.recsep.cli.preview.PreviewCommand;
import io.recsep.cli.run.RunCommand;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command line, runs the command, and turns any failure into a one-line message and an exit status. */
record Commands(Console console) {
    private static final List<String> NAMES = List.of(
            "run", "preview", "status", "detect", "count", "convert", "splice", "replace", "delete", "completion");

    int execute(String... arguments) {
        try {
            return parseAndRun(withHelpAsOption(arguments));
        } catch (ParameterException e) {
            console.message(usageError(e));
            return CommandException.WRONG_USAGE;
        } catch (IOException e) {
            console.message(OutOfMemory.isCauseOf(e) ? OutOfMemory.message() : Printable.cause(e));
            return CommandException.FAILED;
        } catch (RuntimeException | Error e) {
            if (OutOfMemory.isCauseOf(e)) {
                console.message(OutOfMemory.message());
            } else if (e instanceof CommandException failure) {
                console.message(String.valueOf(failure.getMessage()));
                return failure.status();
            } else {
                throw e;
            }
            return CommandException.FAILED;
        }
    }

    /** Reads {@code help convert} as {@code convert --help}. */
    private static String[] withHelpAsOption(String[] arguments) {
        if (arguments.length == 0 || !arguments[0].equals("help")) {
            return arguments;
        } else if (arguments.length == 1 || arguments[1].matches("help|--help|-h")) {
            return new String[] {"--help"};
        } else if (!NAMES.contains(arguments[1])) {
            throw CommandException.usage("there is no command " + Printable.quoted(arguments[1])
                    + Suggestion.didYouMean(arguments[1], NAMES) + " (see recsep --help)");
        }
        return new String[] {arguments[1], "--help"};
    }

    private int parseAndRun(String[] arguments) throws IOException {
        StringWriter help = new StringWriter();
        ParseResult parsed = parser(arguments).setOut(new PrintWriter(help)).parseArgs(arguments);
        if (CommandLine.printHelpIfRequested(parsed)) {
            console.text(help.toString());
            return 0;
        } else if (!parsed.hasSubcommand()) {
            throw CommandException.usage("name a command: " + String.join(", ", NAMES) + " (see recsep --help)");
        }
        CommandSpec command = parsed.subcommand().commandSpec();
        refuseUnintendedText(command, arguments);
        return ((Subcommand) command.userObject()).execute();
    }

    /** If the arguments name a command, the parser has only that one: reading all the annotations slows the start. */
    CommandLine parser(String... arguments) {
        CommandSpec root = CommandSpec.create().name("recsep");
        root.version(
                "recsep " + requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "unpackaged"));
        root.usageMessage()
                .description("Moves and edits text files, and keeps their line endings and charsets.")
                .synopsisSubcommandLabel("COMMAND")
                .footer("", "recsep help COMMAND shows a command's options, with examples.");
        root.addOption(helpOption());
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        CommandLine parser = new CommandLine(root);
        boolean named = arguments.length > 0 && NAMES.contains(arguments[0]);
        for (String name : named ? List.of(arguments[0]) : NAMES) {
            CommandLine command = new CommandLine(create(name));
            command.getCommandSpec().addOption(helpOption());
            command.getCommandSpec()
                    .usageMessage()
                    .abbreviateSynopsis(true)
                    .sortOptions(false)
                    .footerHeading("%nExamples:%n");
            parser.addSubcommand(command);
        }
        // An argument such as @list or count may be a file's name or an option's text, so neither is special.
        return parser.setExpandAtFiles(false)
                .setAllowSubcommandsAsOptionParameters(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF))
                .registerConverter(Separator.class, converter(Separator::parse))
                .registerConverter(Path.class, converter(Commands::path));
    }

    private Subcommand create(String name) {
        return switch (name) {
            case "run" -> new RunCommand(console);
            case "preview" -> new PreviewCommand(console);
            case "status" -> new StatusCommand(console);
            case "detect" -> new DetectCommand(console);
            case "count" -> new CountCommand(console);
            case "convert" -> new ConvertCommand(console);
            case "splice" -> new SpliceCommand(console);
            case "replace" -> new ReplaceCommand(console);
            case "delete" -> new DeleteCommand(console);
            default -> new CompletionCommand(console);
        };
    }

    /**
     * Refuses two mistakes that would write wrong text into files: an argument that Java could not decode, and a
     * forgotten value, as in {@code --with --dry-run}, where the next option would become the text.
     */
    private static void refuseUnintendedText(CommandSpec command, String[] arguments) {
        for (int index = 1; index < arguments.length; index++) {
            String argument = arguments[index];
            OptionSpec previousOption = command.optionsMap().get(arguments[index - 1]);
            // Java puts U+FFFD in place of bytes that it cannot decode.
            if (argument.contains("\uFFFD") && !((Subcommand) command.userObject()).readsUndecodableName(argument)) {
                throw CommandException.usage(Printable.quoted(argument)
                        + " has bytes that are not valid in this locale's charset, or U+FFFD (in a regex, \\uFFFD)");
            } else if (previousOption != null
                    && previousOption.parameterConsumer() != null
                    && argument.startsWith("--")
                    && command.optionsMap().containsKey(argument.split("=", 2)[0])) {
                throw CommandException.usage("%1$s needs a value; if that is %2$s, write %1$s=%2$s"
                        .formatted(previousOption.longestName(), argument));
            }
        }
    }

    private static OptionSpec helpOption() {
        return OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(Integer.MAX_VALUE)
                .description("Show this help.")
                .build();
    }

    private static <T> ITypeConverter<T> converter(Function<String, T> parse) {
        return value -> {
            try {
                return parse.apply(value);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    /** Refuses an empty path, as from an unset shell variable. Java would read it as the working folder. */
    private static Path path(String path) {
        if (path.isEmpty()) {
            throw new IllegalArgumentException("the path is empty");
        }
        return Path.of(path);
    }

    private static String usageError(ParameterException error) {
        String message = String.valueOf(error.getMessage());
        CommandSpec command = error.getCommandLine().getCommandSpec();
        if (error instanceof UnmatchedArgumentException unmatched) {
            Set<String> known = command.parent() == null
                    ? command.subcommands().keySet()
                    : command.optionsMap().keySet();
            message += Suggestion.didYouMean(unmatched.getUnmatched().get(0), known);
        }
        return message + " (see " + command.qualifiedName() + " --help)";
    }
}
