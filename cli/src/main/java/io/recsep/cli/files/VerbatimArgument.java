package io.recsep.cli.files;

import java.util.List;
import java.util.Stack;
import java.util.stream.Stream;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Takes the next argument as an option's value even if it starts with a dash, as in {@code --insert '- item'}. */
final class VerbatimArgument implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
        String name = ((OptionSpec) option).longestName();
        if (arguments.isEmpty()) {
            throw new ParameterException(command.commandLine(), name + " needs a value");
        }
        String text = arguments.pop();
        if (option.getValue() instanceof List<?> earlier) {
            option.setValue(Stream.concat(earlier.stream(), Stream.of(text)).toList());
        } else if (option.getValue() == null) {
            option.setValue(text);
        } else {
            throw new ParameterException(command.commandLine(), name + " can be given only once");
        }
    }
}
