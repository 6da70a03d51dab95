package dev.kinetic.jobs.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;

/** Puts data, scripts and the charting library into one HTML file that asks for nothing else. */
final class Page {
  static final String FILE = "report.html";

  private static final String LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final List<String> NOTICES = List.of("NOTICE", "LICENSE");
  private static final List<String> COMMON_SCRIPTS =
      List.of(
          "page.js", "numbers.js", "charts.js", "figure.js", "print.js", "results.js", "record.js");
  private static final Pattern SLOT = Pattern.compile("@(style|data|library|notice|scripts)@");
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build())
          .registerModule(
              new SimpleModule()
                  .addSerializer(Double.class, new NumberOrNull())
                  .addSerializer(double.class, new NumberOrNull()));

  private Page() {}

  /** The page on which these scripts, after the common ones, show the data as {@code report}. */
  static byte[] render(Object data, List<String> scripts) {
    String notice = joined(NOTICES.stream().map(name -> LIBRARY + name).toList());
    Map<String, byte[]> parts =
        Map.of(
            "style", resource("report.css"),
            "data", embeddable(data).getBytes(UTF_8),
            "library", resource(LIBRARY + "dist/echarts.min.js"),
            "notice", notice.replace("&", "&amp;").replace("<", "&lt;").getBytes(UTF_8),
            "scripts", (joined(COMMON_SCRIPTS) + "\n" + joined(scripts)).getBytes(UTF_8));
    // One pass over the template, so that a slot's name in a user's text is only text.
    String template = new String(resource("page.html"), UTF_8);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    int done = 0;
    for (Matcher slot = SLOT.matcher(template); slot.find(); done = slot.end()) {
      page.writeBytes(template.substring(done, slot.start()).getBytes(UTF_8));
      page.writeBytes(Objects.requireNonNull(parts.get(slot.group(1))));
    }
    page.writeBytes(template.substring(done).getBytes(UTF_8));
    return page.toByteArray();
  }

  private static String joined(List<String> resources) {
    return resources.stream()
        .map(name -> new String(resource(name), UTF_8))
        .collect(Collectors.joining("\n"));
  }

  // Inside a script element only "<" can begin markup, and in JSON it occurs only within strings.
  private static String embeddable(Object data) {
    try {
      return JSON.writeValueAsString(data).replace("<", "\\u003c");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] resource(String name) {
    try {
      return IOUtils.toByteArray(
          Objects.requireNonNull(Page.class.getResource(name), "the jar lacks " + name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** JSON has no NaN or infinity, and a chart draws null as a gap. */
  private static final class NumberOrNull extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator json, SerializerProvider unused)
        throws IOException {
      if (!Double.isFinite(value)) {
        json.writeNull();
      } else if (value == value.intValue()) {
        json.writeNumber(value.intValue());
      } else {
        json.writeNumber(value);
      }
    }
  }
}
