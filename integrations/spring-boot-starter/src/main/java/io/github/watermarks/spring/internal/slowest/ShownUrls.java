package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.series.Conventions;
import io.github.watermarks.spring.internal.series.SeriesId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.StringUtils;

/**
 * The URL of a request as it is shown: its route's template, with only the variables that the owner
 * has named filled in.
 */
public final class ShownUrls {

  private static final int LONGEST = 200;
  private static final AntPathMatcher SEGMENTS = new AntPathMatcher();
  private static final Pattern VARIABLE =
      Pattern.compile("\\{\\*?([^:{}]+)(?::(?:[^{}]|\\{[^{}]*})*)?}");

  /** All before the path and after it, and path parameters such as a session's id. */
  private static final Pattern NOT_THE_PATH =
      Pattern.compile("^[a-zA-Z][\\w+.-]*://[^/?#]*|[?#].*|;[^/?#]*", Pattern.DOTALL);

  private final Set<String> shown;

  ShownUrls(Set<String> shown) {
    this.shown = shown;
  }

  /**
   * Empty for a request with no route. Spring gives that a word, or the pattern of its static
   * files.
   */
  public String of(SeriesId series, Supplier<String> realUrl) {
    String route = Objects.toString(series.tag(Conventions.ROUTE), "");
    if (!route.startsWith("/") || route.equals("/**")) {
      return route.equals("root") ? "/" : "";
    }
    String url =
        shown.isEmpty() ? route : fill(route, NOT_THE_PATH.matcher(realUrl.get()).replaceAll(""));
    return url.length() > LONGEST ? url.substring(0, LONGEST) : url;
  }

  private String fill(String route, String path) {
    Map<String, String> values = valuesIn(segmentsOf(route), segmentsOf(path));
    return VARIABLE
        .matcher(route)
        .replaceAll(
            variable -> {
              String name = variable.group(1);
              return Matcher.quoteReplacement(
                  shown.contains("*") || shown.contains(name)
                      ? values.getOrDefault(name, variable.group())
                      : variable.group());
            });
  }

  /**
   * A context path may come before the route, so the two are lined up at their ends. A route that
   * takes the rest of the path is lined up at its first word. Where they do not fit, nothing is
   * filled in.
   */
  private static Map<String, String> valuesIn(List<String> route, List<String> path) {
    String last = route.isEmpty() ? "" : route.get(route.size() - 1);
    boolean takesTheRest = last.startsWith("{*") || last.equals("**");
    int fixed = route.size() - (takesTheRest ? 1 : 0);
    int first = takesTheRest ? path.indexOf(route.get(0)) : path.size() - fixed;
    if (first < 0 || first + fixed > path.size()) {
      return Map.of();
    }
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < fixed; i++) {
      if (!SEGMENTS.match(route.get(i), path.get(first + i))) {
        return Map.of();
      }
      values.putAll(SEGMENTS.extractUriTemplateVariables(route.get(i), path.get(first + i)));
    }
    if (last.startsWith("{*")) {
      values.put(
          last.substring(2, last.length() - 1),
          String.join("/", path.subList(first + fixed, path.size())));
    }
    return values;
  }

  private static List<String> segmentsOf(String path) {
    return List.of(StringUtils.tokenizeToStringArray(path, "/"));
  }
}
