package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.result.Version;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top of the command line: it parses the arguments and runs their subcommand. */
@Command(
    name = "tailsplit",
    description = "Estimates the probabilities of rare events in switching diffusions.",
    version = "tailsplit " + Version.CURRENT,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done",
      "1:failure",
      "2:bad input, or a model that misbehaves",
      "3:the precision was not reached, or the estimate cannot be trusted",
      "4:event.limit is not shown to be met"
    },
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      ReportCommand.class,
      HistoryCommand.class,
      CompletionCommand.class
    })
public final class Tailsplit {
  private Tailsplit() {}

  /** Does what the arguments ask, tells of what goes wrong, and gives the exit status. */
  public static int execute(Invocation invocation) {
    Terminal terminal = invocation.terminal();
    try {
      return dispatch(invocation).code;
    } catch (ParameterException e) {
      terminal.note("error: " + e.getMessage());
      UnmatchedArgumentException.printSuggestions(e, terminal.err);
      terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return ExitStatus.BAD_INPUT.code;
    } catch (Exception | LinkageError | VirtualMachineError e) {
      Failure failure = Failure.of(e);
      terminal.error("", failure);
      return ExitStatus.of(failure).code;
    } finally {
      terminal.clearProgress();
    }
  }

  static CommandLine commandLine(Terminal terminal) {
    return new CommandLine(new Tailsplit())
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setOut(terminal.out)
        .setErr(terminal.err);
  }

  private static ExitStatus dispatch(Invocation invocation) throws Exception {
    CommandLine line = commandLine(invocation.terminal());
    List<String> arguments = invocation.arguments();
    ParseResult parsed = line.parseArgs(arguments.toArray(String[]::new));
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitStatus.DONE;
    }
    if (!parsed.hasSubcommand()) {
      line.usage(invocation.terminal().err);
      return ExitStatus.BAD_INPUT;
    }
    return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(invocation);
  }
}
