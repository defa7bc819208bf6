package io.github.watermarks.incident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.server.session.DefaultWebSessionManager;
import org.springframework.web.server.session.InMemoryWebSessionStore;
import org.springframework.web.server.session.WebSessionManager;

/** The page on a real server, behind Spring Security's form. */
@Tag("browser")
class SignInTest {
  private static final InMemoryWebSessionStore SESSIONS = new InMemoryWebSessionStore();

  @AutoClose
  private final ConfigurableApplicationContext shop =
      new SpringApplicationBuilder(Shop.class, Security.class, Incident.class)
          .run("--server.port=0", "--watermarks.instance-name=shop-1");

  @AutoClose private final Page page = new Page();

  @Test
  void aSessionThatExpiresLeavesTheFiguresAndASignInLeadsBackToThem() {
    String address =
        "http://127.0.0.1:"
            + shop.getEnvironment().getProperty("local.server.port")
            + "/actuator/watermarks/ui";
    page.browser.get(address + "?window=1m");
    signIn();
    page.waitFor("#route-table", "UNKNOWN");

    SESSIONS.setClock(Clock.offset(Clock.systemUTC(), Duration.ofHours(1)));

    page.waitFor("#trouble", "Reload the page to sign in. These figures are stale");
    page.waitFor("#route-table", "UNKNOWN");
    page.browser.navigate().refresh();
    signIn();
    page.waitFor("#updated", "Updated");
    assertThat(page.find("#window").getDomProperty("value")).isEqualTo("1m");

    for (String spelling : List.of("/", "/index.html")) {
      page.browser.get(address + spelling);
      page.waitFor("#health", "Figures of shop-1");
    }
    assertThat(page.errors()).allMatch(message -> message.contains("/login"));
  }

  private void signIn() {
    page.waitFor("form", "sign in");
    page.find("#username").sendKeys("on-call");
    page.find("#password").sendKeys("secret", Keys.ENTER);
  }

  @EnableWebFluxSecurity
  static class Security {
    @Bean
    SecurityWebFilterChain chain(ServerHttpSecurity http) {
      return http.authorizeExchange(all -> all.anyExchange().authenticated())
          .formLogin(withDefaults())
          .build();
    }

    @Bean
    MapReactiveUserDetailsService users() {
      return new MapReactiveUserDetailsService(
          User.withUsername("on-call").password("{noop}secret").build());
    }

    @Bean
    WebSessionManager webSessionManager() {
      var manager = new DefaultWebSessionManager();
      manager.setSessionStore(SESSIONS);
      return manager;
    }
  }
}
