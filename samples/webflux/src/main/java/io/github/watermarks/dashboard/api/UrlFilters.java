package io.github.watermarks.dashboard.api;

import java.net.URI;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.filter.reactive.UrlHandlerFilter;
import org.springframework.web.server.WebFilter;

/** Makes URLs mean what their writers expect. */
@Configuration
class UrlFilters {

  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  WebFilter trailingSlashes() {
    return UrlHandlerFilter.trailingSlashHandler("/api/**").mutateRequest().build();
  }

  /** Actuator splits a lone {@code tag} at its commas, but not one that is given twice. */
  @Bean
  WebFilter commasInGaugeTags() {
    return (exchange, chain) -> {
      ServerHttpRequest request = exchange.getRequest();
      List<String> tags = request.getQueryParams().getOrDefault("tag", List.of());
      if (!request.getPath().value().contains("/metrics/watermarks.") || tags.size() != 1) {
        return chain.filter(exchange);
      }
      URI twice = URI.create(request.getURI() + "&" + request.getURI().getRawQuery());
      return chain.filter(exchange.mutate().request(builder -> builder.uri(twice)).build());
    };
  }
}
