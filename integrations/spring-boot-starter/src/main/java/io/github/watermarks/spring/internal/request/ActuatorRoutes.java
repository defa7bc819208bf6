package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.Conventions;
import io.github.watermarks.spring.internal.series.SeriesId;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.endpoint.web.WebServerNamespace;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Knows the routes of Actuator's endpoints, wherever they are mapped. */
final class ActuatorRoutes implements SmartInitializingSingleton {

  private static final List<String> PROBES = List.of("/livez", "/readyz");

  private final ObjectProvider<PathMappedEndpoints> endpoints;
  private final String basePath;
  private volatile List<String> roots;

  ActuatorRoutes(ObjectProvider<PathMappedEndpoints> endpoints, Environment environment) {
    this.endpoints = endpoints;
    this.basePath =
        StringUtils.trimTrailingCharacter(
            environment.getProperty("management.endpoints.web.base-path", "/actuator"), '/');
    this.roots = PROBES;
  }

  /** The endpoints need the starter's beans, so they cannot be asked sooner. */
  @Override
  public void afterSingletonsInstantiated() {
    List<String> all = new ArrayList<>(PROBES);
    if (!basePath.isEmpty()) {
      all.add(basePath);
    }
    endpoints.ifAvailable(
        mapped -> {
          all.addAll(mapped.getAllPaths());
          all.addAll(mapped.getAdditionalPaths(WebServerNamespace.SERVER, EndpointId.of("health")));
        });
    roots =
        all.stream()
            .map(path -> "/" + StringUtils.trimLeadingCharacter(path, '/'))
            .filter(path -> path.length() > 1)
            .toList();
  }

  /** A call to another service's Actuator is traffic like any other. */
  boolean include(SeriesId id) {
    String route = id.tag(Conventions.ROUTE);
    return route != null
        && !id.name().startsWith("http.client.")
        && roots.stream().anyMatch(root -> route.equals(root) || route.startsWith(root + "/"));
  }
}
