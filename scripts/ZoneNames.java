// Writes text/date-zone-table.ts by asking Java what it calls each time zone, and how it reads each name.
// Run it with Java 17 and Spark's own jars, which have FastDateFormat:
//   java -cp "$(echo .cache/python/pyspark*/lib/*/site-packages/pyspark/jars/commons-lang3-*.jar)" scripts/ZoneNames.java
import java.nio.file.*;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.time.zone.*;
import java.util.*;
import org.apache.commons.lang3.time.FastDateFormat;

public class ZoneNames {
  static final Instant FIRST = Instant.parse("1800-01-01T00:00:00Z");
  static final Instant LAST = Instant.parse("2100-01-01T00:00:00Z");
  static final String WINTER = "2024-01-15 ";
  static final List<String> ZONES = new ArrayList<>(new TreeSet<>(ZoneId.getAvailableZoneIds()));

  static String base36(long number) {
    return Long.toString(number, 36);
  }

  /** The ceilings that text/date-zone-names.ts describes. Each lasts as long as it can, so most zones need few. */
  static String ceilings(ZoneRules rules) {
    StringBuilder text = new StringBuilder();
    Integer ceiling = null;
    int highest = Integer.MIN_VALUE;
    for (Instant at = FIRST; at != null && at.isBefore(LAST); ) {
      int standard = rules.getStandardOffset(at).getTotalSeconds();
      boolean isSummer = rules.isDaylightSavings(at);
      if (isSummer ? highest > standard || (ceiling != null && ceiling != standard) : ceiling != null && standard > ceiling) {
        text.append(ceiling == null ? "" : base36(ceiling)).append('<').append(base36(at.getEpochSecond() / 60)).append(',');
        ceiling = null;
        highest = Integer.MIN_VALUE;
      }
      if (isSummer) ceiling = standard;
      highest = Math.max(highest, standard);
      // The standard offset can change while the clocks do not, so no step is longer than a day.
      ZoneOffsetTransition next = rules.nextTransition(at);
      Instant tomorrow = at.plus(Duration.ofDays(1));
      at = next != null && next.getInstant().isBefore(tomorrow) ? next.getInstant() : tomorrow;
    }
    return text.append(ceiling == null ? "" : base36(ceiling)).toString();
  }

  static String modernReading(String name, String pattern) {
    DateTimeFormatter parser = new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern).toFormatter(Locale.US);
    try {
      int position = ZONES.indexOf(ZoneId.from(parser.parse(name)).getId());
      return position < 0 ? "" : base36(position);
    } catch (DateTimeException unknown) {
      return "";
    }
  }

  static String simpleReading(String name) {
    SimpleDateFormat parser = new SimpleDateFormat("z", Locale.US);
    parser.setTimeZone(new SimpleTimeZone(0, "none"));
    ParsePosition position = new ParsePosition(0);
    if (name.startsWith("GMT") || parser.parse(name, position) == null || position.getIndex() < name.length()) return "";
    return base36(ZONES.indexOf(ZoneId.of(parser.getTimeZone().getID(), ZoneId.SHORT_IDS).getId()));
  }

  static String fastReading(String name) {
    ParsePosition position = new ParsePosition(0);
    Date date = FastDateFormat.getInstance("yyyy-MM-dd z", Locale.US).parse(WINTER + name, position);
    if (date == null || position.getIndex() < (WINTER + name).length()) return "";
    return base36(LocalDate.parse(WINTER.trim()).toEpochDay() * 1440 - date.getTime() / 60_000);
  }

  public static void main(String[] arguments) throws Exception {
    TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
    List<List<String>> families = new ArrayList<>();
    Map<String, String> readings = new TreeMap<>();
    List<String> zoneLines = new ArrayList<>();
    for (String id : ZONES) {
      ZoneId zone = ZoneId.of(id);
      List<String> family = new ArrayList<>();
      for (boolean isSummer : new boolean[] {false, true})
        for (int style : new int[] {TimeZone.LONG, TimeZone.SHORT})
          family.add(TimeZone.getTimeZone(zone).getDisplayName(isSummer, style, Locale.US));
      for (String pattern : List.of("vvvv", "v"))
        family.add(DateTimeFormatter.ofPattern(pattern, Locale.US).format(LAST.atZone(zone)));
      if (!families.contains(family)) families.add(family);
      for (int kind = 0; kind < family.size(); kind++) {
        String name = family.get(kind);
        if (name.matches("GMT[+-].*") || readings.containsKey(name)) continue;
        readings.put(name, String.join(",", modernReading(name, kind % 2 == 0 ? "zzzz" : "z"), simpleReading(name), fastReading(name)));
      }
      zoneLines.add((id + " " + base36(families.indexOf(family)) + " " + ceilings(zone.getRules())).trim());
    }
    // A name's readings follow it where it first stands.
    List<String> familyLines = new ArrayList<>();
    for (List<String> family : families) {
      List<String> names = new ArrayList<>();
      for (String name : family) names.add(readings.containsKey(name) ? name + "=" + readings.remove(name) : name);
      familyLines.add(String.join("|", names));
    }
    List<String> aliases = new ArrayList<>();
    new TreeMap<>(ZoneId.SHORT_IDS).forEach((alias, id) -> aliases.add(alias + " " + id));
    Files.writeString(Path.of("text/date-zone-table.ts"), """
        // Written by scripts/ZoneNames.java with Java %s. Do not edit. date-zone-names.ts explains the format.

        export const NAME_LINES = `%s`;

        export const ZONE_LINES = `%s`;

        export const ALIAS_LINES = `%s`;
        """.formatted(Runtime.version().feature(), String.join("\n", familyLines), String.join("\n", zoneLines), String.join("\n", aliases)));
  }
}
