package io.tailsplit.internal.longrun;

import io.tailsplit.internal.adaptation.Census;
import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.adaptation.StreamKey;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.ModelChanges;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.TimeScales;
import io.tailsplit.internal.simulation.UserState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how soon a process forgets, and what it does not. The explorer gives states from every
 * tail. Plain paths from the most extreme of them are compared with paths from a typical state,
 * over ever longer times, until no difference is left. Paths that have settled somewhere else show
 * another {@link Basin}. The test needs no weights, so it sees a slow mode however rare that is.
 */
final class Mixing {
  /** With so many paths, a memory is noticed while it still holds about a tenth of them. */
  private static final int CLONES = 512;

  /** The paths from a typical state, which every comparison shares. */
  private static final int REFERENCE_PATHS = 512;

  /** The most extreme states that are tested. The plain run of all the others tests the rest. */
  private static final int MOST_EXTREMES = 48;

  /** The states that are tested because that run left them furthest out. */
  private static final int STRAGGLERS = 6;

  /** The first time that is tried, in units of the quickest time scale. */
  private static final double FIRST_UNITS = 2;

  /**
   * The first census lasts so many of those units, which is enough for a process with one time
   * scale.
   */
  private static final double FIRST_CENSUS_UNITS = 8;

  /**
   * A path needs about as long to reach a tail as to return. A census that must be repeated lasts
   * so many times that.
   */
  private static final double CENSUS_MARGIN = 2;

  /** Each time that is tried is longer than the last by this factor. */
  private static final double GROWTH = Math.sqrt(2);

  /** From this cost of a path in steps, pilots for one more basin are cheaper than waiting. */
  private static final double BASIN_COST = 256;

  /** A memory that lasts more steps than this would make every replica take minutes. */
  private static final double MOST_COST = 1 << 16;

  /** Where nothing happens, waiting costs nothing, so after so many longer times it is for ever. */
  private static final int ENDLESS_TRIES = 96;

  /** Each pair of basins needs two pilots, so more would take too long. */
  private static final int MOST_BASINS = 4;

  /** Each round lengthens the census or adds a basin. A process that needs more keeps spreading. */
  private static final int MOST_ROUNDS = 12;

  private final Subject subject;
  private final double floor;
  private final double longest;
  private final PilotControls controls;
  private List<Basin> basins = List.of(new Basin(null, List.of()));
  private boolean addsBasins = true;
  private double epoch = Double.POSITIVE_INFINITY;
  private long keys;
  private long steps;

  /** Why there is no steady state, or none within reach, to end a sentence. */
  static final class Unsettled extends Exception {
    private static final long serialVersionUID = 1;

    Unsettled(String reason) {
      super(reason);
    }
  }

  private Mixing(Subject subject, double floor, double longest, PilotControls controls) {
    this.subject = subject;
    this.floor = floor;
    this.longest = longest;
    this.controls = controls;
  }

  /**
   * How the subject's process settles.
   *
   * @param floor states that are less likely than this within a stretch are not looked for
   * @param longest the longest stretch that would be of use
   */
  static Settling find(Subject subject, double floor, double longest, PilotControls controls)
      throws Unsettled {
    return new Mixing(subject, floor, longest, controls).find();
  }

  /** The start of the likeliest mode, with every draw at its median. */
  static UserState centre(Dynamics dynamics) {
    int mode = StartLaw.natural(dynamics).modeAt(0.5);
    return new UserState(
        mode, new Evaluator(dynamics.reported()).at(0, dynamics.regime(mode).centre()).clone());
  }

  private Settling find() throws Unsettled {
    Dynamics first = free();
    double explored = Math.min(longest, FIRST_CENSUS_UNITS * unit(first, List.of(centre(first))));
    double time = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      List<List<UserState>> byStart = census(explored);
      List<UserState> states = byStart.stream().flatMap(List::stream).toList();
      Search search = new Search(states, explored);
      time = search.forgettingTime(time);
      if (time > 0 && time <= explored) {
        List<Set<Integer>> passages =
            byStart.subList(byStart.size() - basins.size(), byStart.size()).stream()
                .<Set<Integer>>map(
                    found -> new TreeSet<>(found.stream().map(this::labelOf).toList()))
                .map(Set::copyOf)
                .toList();
        return new Settling(time, search.withUsersStart(), passages, steps);
      }
      explored = Math.max(explored, CENSUS_MARGIN * time);
    }
    throw new Unsettled("its paths spread ever further");
  }

  /** The explorer's states from the user's start, and then from each basin's own state. */
  private List<List<UserState>> census(double horizon) throws Unsettled {
    List<Census> jobs = new ArrayList<>();
    for (int b = basins.get(0).state() == null ? 0 : -1; b < basins.size(); b++) {
      jobs.add(new Census(watched(b, horizon), subject.absorbs(), floor, epoch, nextKey()));
    }
    List<List<UserState>> byStart = new ArrayList<>();
    for (Census.Taken taken : controls.all(jobs)) {
      epoch = taken.epoch();
      steps += taken.steps();
      if (taken.states() == null) {
        throw new Unsettled("it is still changing after a time of " + Wording.brief(horizon));
      }
      byStart.add(taken.states());
    }
    return byStart;
  }

  /** The event that the explorer is directed by, from a basin or at −1 from the user's start. */
  private Scenario watched(int from, double horizon) {
    Basin basin = from < 0 ? basins.get(0).at(null) : basins.get(from);
    List<Basin> all = new ArrayList<>(basins);
    all.set(Math.max(0, from), basin);
    Model model =
        ModelChanges.withCounters(
            basin.start(subject.model()), subject.state(all, Math.max(0, from)));
    return subject.helper(model, subject.watched(), subject.kill(), horizon);
  }

  private Dynamics free() {
    Model model = watched(-1, 1).model();
    return Dynamics.of(
        subject.helper(
            model, subject.stop(), subject.everywhere(Expr.ZERO), Double.POSITIVE_INFINITY));
  }

  /** The quickest time scale, of the drift or of the jumps, that is usual among these states. */
  private double unit(Dynamics dynamics, List<UserState> states) {
    double rate = new UsualRates(dynamics, states).quickest();
    return rate > 0
        ? 1 / rate
        : new TimeScales(Dynamics.of(watched(-1, 1))).approach() / BASIN_COST;
  }

  private int labelOf(UserState state) {
    return IntStream.range(0, basins.size())
        .filter(b -> state.values()[subject.label(b)] > 0)
        .findFirst()
        .orElse(0);
  }

  private List<UserState> inBasin(List<UserState> states, int basin) {
    return states.stream().filter(state -> labelOf(state) == basin).toList();
  }

  private StreamKey nextKey() {
    return StreamKey.of(StreamKey.Stage.CENSUS).child(keys++);
  }

  /** The search for the forgetting time among the states of one census. */
  private final class Search {
    private final List<UserState> states;
    private final Dynamics dynamics = free();
    private final Features features;
    private final double rate;
    private final Deque<UserState> untested;
    private final List<List<UserState>> references = new ArrayList<>();
    private boolean stragglersAdded;
    private double cost;

    Search(List<UserState> states, double horizon) throws Unsettled {
      if (states.isEmpty()) {
        throw new Unsettled("its paths end or leave the model's domain");
      }
      this.states = states;
      features = new Features(subject, Dynamics.of(watched(-1, horizon)), states);
      rate = new UsualRates(dynamics, states).relaxation();
      untested = new ArrayDeque<>(features.extremes(states).stream().limit(MOST_EXTREMES).toList());
    }

    /** The time, from this one on; or 0 if the basins have changed, and a new census is needed. */
    double forgettingTime(double least) throws Unsettled {
      double time = Math.max(least, FIRST_UNITS * unit(dynamics, states));
      for (int tries = 0; ; tries++, time *= GROWTH) {
        if (Settling.TIMES_IN_STRETCH * time > longest) {
          throw new Unsettled("it does not settle well within the horizon");
        }
        FreePaths paths = new FreePaths(dynamics, time, rate, nextKey(), controls.cancelled());
        String drift = drift(paths);
        String memory = memory(paths);
        boolean endless = tries >= ENDLESS_TRIES;
        boolean changed =
            memory != null && addsBasins && (cost >= BASIN_COST || endless) && addBasin(paths);
        steps += paths.steps();
        if (changed || (drift == null && memory == null)) {
          return changed ? 0 : time;
        } else if (cost > MOST_COST || endless) {
          String after = " after a time of " + Wording.brief(time);
          throw new Unsettled(
              drift == null
                  ? memory + " still depends on its start" + after
                  : drift + " is still changing" + after);
        }
      }
    }

    /** Renews the references and the typical states, and names a feature that is still changing. */
    private @Nullable String drift(FreePaths paths) throws Unsettled {
      String drift = null;
      references.clear();
      List<Basin> moved = new ArrayList<>();
      for (Basin basin : basins) {
        UserState typical = basin.state();
        FreePaths run =
            typical == null
                ? paths.fromStart(REFERENCE_PATHS)
                : paths.from(Collections.nCopies(REFERENCE_PATHS, typical));
        List<UserState> early = inBasin(run.at(1), moved.size());
        cost = Math.max(cost, run.pathCost());
        List<UserState> living = run.at(2);
        List<UserState> late = inBasin(living, moved.size());
        if (living.size() < REFERENCE_PATHS / 2 || late.isEmpty()) {
          throw new Unsettled("most of its paths soon end or leave the model's domain");
        }
        drift = drift == null ? features.difference(early, late) : drift;
        references.add(late);
        moved.add(basin.at(features.medoid(late)));
      }
      basins = List.copyOf(moved);
      return drift;
    }

    /** Tests states until one is remembered, and names the feature that shows it. */
    private @Nullable String memory(FreePaths paths) {
      while (!untested.isEmpty() || addStragglers(paths)) {
        List<UserState> ends = paths.from(Collections.nCopies(CLONES, untested.getFirst())).at(1);
        cost = Math.max(cost, paths.pathCost());
        for (int b = 0; b < basins.size(); b++) {
          String memory = features.difference(inBasin(ends, b), references.get(b));
          if (memory != null) {
            return memory;
          }
        }
        untested.removeFirst();
      }
      return null;
    }

    /** A basin may lie within every feature's range, but its paths stay out of the usual ones. */
    private boolean addStragglers(FreePaths paths) {
      if (!stragglersAdded) {
        stragglersAdded = true;
        List<ToDoubleFunction<UserState>> remoteness =
            references.stream().map(features::remoteness).toList();
        Map<UserState, Double> distances = new LinkedHashMap<>();
        paths
            .from(states)
            .at(1)
            .forEach(end -> distances.put(end, remoteness.get(labelOf(end)).applyAsDouble(end)));
        distances.entrySet().stream()
            .filter(end -> end.getValue() > 0)
            .sorted(Map.Entry.<UserState, Double>comparingByValue().reversed())
            .limit(STRAGGLERS)
            .forEach(end -> untested.add(end.getKey()));
      }
      return !untested.isEmpty();
    }

    /** Adds the basin in which the remembered state has settled, if it has. */
    private boolean addBasin(FreePaths paths) {
      List<UserState> ends = paths.from(Collections.nCopies(CLONES, untested.getFirst())).at(0.5);
      if (ends.isEmpty()) {
        return false;
      }
      UserState furthest = furthest(ends);
      List<UserState> early = paths.from(Collections.nCopies(REFERENCE_PATHS, furthest)).at(0.25);
      List<UserState> late = paths.at(0.5);
      if (late.size() < REFERENCE_PATHS / 2 || features.difference(early, late) != null) {
        return false;
      }
      List<Basin> parted = new ArrayList<>();
      Basin added = new Basin(features.medoid(late), List.of());
      for (Basin basin : basins) {
        List<Basin.Side> sides = features.sides(late, references.get(parted.size()));
        if (sides.isEmpty()) {
          return false;
        }
        added = added.with(sides.get(0));
        parted.add(basin.with(sides.get(1)));
      }
      parted.add(added);
      // With too many, the only way left is to wait until they all mix.
      addsBasins = parted.size() <= MOST_BASINS;
      basins =
          relabelled(addsBasins ? parted : List.of(new Basin(basins.get(0).state(), List.of())));
      return true;
    }

    private UserState furthest(List<UserState> ends) {
      List<ToDoubleFunction<UserState>> remoteness =
          references.stream().map(features::remoteness).toList();
      return Collections.max(
          ends,
          Comparator.comparingDouble(
              end ->
                  remoteness.stream()
                      .mapToDouble(from -> from.applyAsDouble(end))
                      .min()
                      .orElse(0)));
    }

    private List<Basin> relabelled(List<Basin> all) {
      List<Basin> labelled = new ArrayList<>();
      for (Basin basin : all) {
        UserState state = Objects.requireNonNull(basin.state());
        double[] values = Arrays.copyOf(state.values(), subject.label(all.size()));
        Arrays.fill(values, subject.label(0), values.length, 0);
        values[subject.label(labelled.size())] = 1;
        labelled.add(basin.at(new UserState(state.mode(), values)));
      }
      return List.copyOf(labelled);
    }

    /** The basins, with the user's start standing for the first if it is fixed and typical. */
    List<Basin> withUsersStart() {
      boolean fixed =
          !dynamics.hasRandomStart()
              && Arrays.stream(StartLaw.probabilities(dynamics)).anyMatch(p -> p == 1);
      List<Basin> all = new ArrayList<>(basins);
      if (fixed
          && features.remoteness(references.get(0)).applyAsDouble(centre(dynamics)) == 0
          && subject.isArmed(basins.get(0))) {
        all.set(0, basins.get(0).at(null));
      }
      return List.copyOf(all);
    }
  }
}
