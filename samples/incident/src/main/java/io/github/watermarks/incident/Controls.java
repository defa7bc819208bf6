package io.github.watermarks.incident;

import java.net.URI;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Starts and ends the incident, from a browser or with curl. */
@RestController
class Controls {
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="color-scheme" content="light dark">
      <link rel="icon" href="data:,">
      <title>An incident</title>
      <body style="max-width: 36rem; margin: 2rem auto; padding: 1rem; font: 1rem/1.5 system-ui, sans-serif">
      <h1>STATE</h1>
      <p>In the incident, a fifth of the orders on one of three instances take 900 ms longer.
      Find it on <a href="/actuator/watermarks/ui" target="figures">the starter's page</a>.
      <form method="post" action="/incident/ACTION"><button autofocus style="font: inherit">LABEL the incident</button></form>
      """;

  private final Incident incident;

  Controls(Incident incident) {
    this.incident = incident;
  }

  @GetMapping(path = "/", produces = MediaType.TEXT_HTML_VALUE)
  String page() {
    boolean on = incident.isUnderWay();
    return PAGE.replace("STATE", on ? "The incident is under way" : "All is well")
        .replace("ACTION", on ? "end" : "start")
        .replace("LABEL", on ? "End" : "Start");
  }

  @PostMapping("/incident/{action:start|end}")
  ResponseEntity<Void> set(@PathVariable String action) {
    incident.set(action.equals("start"));
    return ResponseEntity.status(HttpStatus.SEE_OTHER).location(URI.create("/")).build();
  }
}
