package io.github.watermarks.spring;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.awaitility.Awaitility.await;

import jakarta.servlet.Filter;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import org.awaitility.core.ThrowingRunnable;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A service for the tests, on either web stack, in this JVM or in a process of its own. */
@SpringBootConfiguration
@EnableAutoConfiguration
@Import(Service.Routes.class)
class Service {

  static final Duration PATIENCE = ofSeconds(60);

  public static void main(String[] args) {
    ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Service.class).web(WebApplicationType.REACTIVE).run(args);
    System.out.println("Listening at " + urlOf(context));
  }

  /**
   * Boot 3 would run WebFlux on Tomcat, which is on the class path too. Boot 4 has no such class.
   */
  static Class<?>[] nettyOnBoot3() {
    String factory = "org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory";
    return ClassUtils.isPresent(factory, null)
        ? new Class<?>[] {ClassUtils.resolveClassName(factory, null)}
        : new Class<?>[0];
  }

  static String urlOf(ConfigurableApplicationContext context) {
    return "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
  }

  static JsonNode json(String url) {
    return new JsonMapper()
        .readTree(RestClient.create().get().uri(URI.create(url)).retrieve().body(String.class));
  }

  static ConfigurableApplicationContext start(WebApplicationType stack, String... settings) {
    return new SpringApplicationBuilder(Service.class, Feed.class).web(stack).run(settings);
  }

  static int status(String url) {
    return RestClient.create()
        .get()
        .uri(URI.create(url))
        .exchange((request, response) -> response.getStatusCode().value());
  }

  static void eventually(ThrowingRunnable check) {
    await().pollDelay(Duration.ZERO).atMost(PATIENCE).untilAsserted(check);
  }

  /** Log-normal latencies in milliseconds, the same for each call with this median. */
  static double[] latencies(int count, int median) {
    Random random = new Random(median);
    return DoubleStream.generate(() -> median * Math.exp(random.nextGaussian() / 2))
        .limit(count)
        .toArray();
  }

  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnBooleanProperty(name = "secured", havingValue = false, matchIfMissing = true)
  SecurityWebFilterChain openToAll(ServerHttpSecurity http) {
    return http.csrf(ServerHttpSecurity.CsrfSpec::disable).build();
  }

  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  SecurityFilterChain openToAllServlets(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.disable()).build();
  }

  /** Boot 3 would upgrade as for Tomcat. */
  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  WebFluxConfigurer socketsOnNetty() {
    return new WebFluxConfigurer() {
      @Override
      public WebSocketService getWebSocketService() {
        return new HandshakeWebSocketService(new ReactorNettyRequestUpgradeStrategy());
      }
    };
  }

  @Bean
  HandlerMapping socket() {
    WebSocketHandler greeter = session -> session.send(Mono.just(session.textMessage("hello")));
    return new SimpleUrlHandlerMapping(Map.of("/socket", greeter), -1);
  }

  @Bean
  WebFilter failingCommits() {
    return (exchange, chain) -> {
      if (exchange.getRequest().getQueryParams().containsKey("commit")) {
        exchange.getResponse().beforeCommit(() -> Mono.error(new IOException("no session store")));
      }
      if (exchange.getRequest().getQueryParams().containsKey("filter")) {
        return Mono.error(new IllegalStateException("no such tenant"));
      }
      return chain.filter(exchange);
    };
  }

  /** Before Spring Security, which moves a request to another thread. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE + 1)
  WebFilter blocking(Routes routes) {
    return (exchange, chain) -> {
      if (exchange.getRequest().getPath().value().equals("/blocks")) {
        routes.blocked.incrementAndGet();
        routes.unblock.join();
      }
      return chain.filter(exchange);
    };
  }

  /** It comes before Spring Security, whose version 6 looks the route up. */
  @Bean
  FilterRegistrationBean<Filter> failingServletFilter() {
    Filter failing =
        (request, response, chain) -> {
          if (request.getParameter("filter") != null) {
            throw new IllegalStateException("no such tenant");
          }
          chain.doFilter(request, response);
        };
    FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(failing);
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
    return registration;
  }

  @RestController
  static class Routes {
    final Sinks.One<String> release = Sinks.one();
    final AtomicInteger blocked = new AtomicInteger();
    final CompletableFuture<String> unblock = new CompletableFuture<>();

    @GetMapping("/orders/{id}")
    String order(@PathVariable int id) {
      if (id == 0) {
        throw new IllegalStateException("broken");
      }
      return "order";
    }

    @GetMapping("/held")
    Mono<String> held() {
      return release.asMono();
    }

    @GetMapping(path = "/events", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
    Flux<Long> events() {
      return Flux.interval(ofMillis(10)).onBackpressureDrop();
    }

    @GetMapping("/status/{code}")
    ResponseEntity<String> status(@PathVariable int code) {
      return ResponseEntity.status(code).body("status");
    }

    @GetMapping(path = "/lines", produces = MediaType.APPLICATION_NDJSON_VALUE)
    Flux<Long> lines() {
      return events();
    }

    @GetMapping("/hangs/{id}")
    Mono<String> hangs() {
      return Mono.never();
    }

    @GetMapping(path = "/quiet", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
    Flux<Long> quiet() {
      return Flux.never();
    }

    @GetMapping("/quiet/typed")
    Flux<ServerSentEvent<Long>> quietByItsType() {
      return Flux.never();
    }

    @PostMapping("/uploads")
    String upload(@RequestBody byte[] body) {
      return "thanks";
    }

    @GetMapping({"/empty", "/nothing"})
    void empty() {}

    @GetMapping("/plain")
    String plain() {
      return "plain";
    }
  }
}
