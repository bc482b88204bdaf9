package io.recsep.cli.console;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;

import io.recsep.Separator;
import io.recsep.internal.slip.SeparatorSlips;
import io.recsep.internal.slip.SeparatorSlips.Advice;
import java.io.File;

/** Parses an option's separator, and refuses one that is probably a slip. */
public final class SeparatorArgument {
    private SeparatorArgument() {}

    /** The last two are the options to suggest for a charset and for a path, each with a space, or empty for none. */
    public static Separator parse(String option, String typed, String forCharset, String forPath) {
        Advice advice = new Advice(option + " ", forCharset, forPath);
        String slip = SeparatorSlips.explain(typed, advice);
        if (slip == null && new File(typed).exists()) {
            slip = SeparatorSlips.explainExistingPath(typed, advice);
        }
        if (slip != null) {
            boolean wasTilde = typed.equals(HomeFolder.expand(option, "~"));
            throw usage(option + ": " + (wasTilde ? "a shell turns ~ into the home folder, so quote it: '~'. " : "")
                    + slip);
        }
        return checked(option, () -> Separator.parse(typed));
    }
}
