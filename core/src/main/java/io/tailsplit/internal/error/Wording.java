package io.tailsplit.internal.error;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Quotes what a user wrote, spells numbers, and finds what was probably meant. */
public final class Wording {
  private static final int LONGEST_QUOTE = 80;
  private static final int MOST_LISTED = 16;
  private static final MathContext THREE_DIGITS = new MathContext(3);
  private static final int MOST_WHOLE_DIGITS = 6;

  private Wording() {}

  /** The text in quotes, on one line, cut short if it is long. */
  public static String quote(String text) {
    boolean cut = text.codePointCount(0, text.length()) > LONGEST_QUOTE;
    String shown =
        cut ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  /** A count with its thousands grouped. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A number written out from 0.001 up to so many digits before the point, or else as 1.5e-7. */
  public static String decimal(BigDecimal value, int mostWholeDigits) {
    int exponent = exponent(value);
    return value.signum() == 0 || (exponent >= -3 && exponent < mostWholeDigits)
        ? value.toPlainString()
        : value.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Three significant digits, for a sentence. */
  public static String brief(double number) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    return decimal(
        new BigDecimal(number).round(THREE_DIGITS).stripTrailingZeros(), MOST_WHOLE_DIGITS);
  }

  /** A fraction in percent, for a sentence. */
  public static String percent(double fraction) {
    return brief(100 * fraction) + "%";
  }

  /** The power of ten of a number's first digit. */
  public static int exponent(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }

  /** The end of a message about an unknown name: the nearest known one, or else all if few. */
  public static String suggestion(String unknown, Collection<String> known) {
    boolean few = !known.isEmpty() && known.size() <= MOST_LISTED;
    return nearest(unknown, known)
        .map(name -> "; did you mean " + quote(name) + "?")
        .orElse(few ? "; known here: " + String.join(", ", known) : "");
  }

  /** The known name that a few slips of the finger would turn into this one. */
  public static Optional<String> nearest(String unknown, Collection<String> known) {
    if (unknown.length() > LONGEST_QUOTE) {
      return Optional.empty();
    }
    int slips = unknown.length() < 2 ? 0 : Math.max(1, (unknown.length() + 1) / 3);
    return known.stream()
        .filter(name -> Math.abs(name.length() - unknown.length()) <= slips)
        .filter(name -> distance(unknown, name) <= slips)
        .min(Comparator.comparingInt(name -> distance(unknown, name)));
  }

  /** The edit distance, ignoring case, with a swap of neighbours as one edit. */
  private static int distance(String first, String second) {
    char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
    char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
    int[][] edits = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        int fewest = i + j;
        if (i > 0 && j > 0) {
          int replaced = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
          fewest = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        }
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          fewest = Math.min(fewest, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = fewest;
      }
    }
    return edits[a.length][b.length];
  }
}
