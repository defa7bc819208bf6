package io.github.watermarks.spring.internal.support;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Who this instance is. */
public final class Instance {
  private final UUID id = UUID.randomUUID();
  private final String given;
  private final Environment environment;
  private final Supplier<String> host = SingletonSupplier.of(Instance::hostName);

  Instance(InstanceProperties properties, Environment environment) {
    this.given = properties.instanceName().strip();
    this.environment = environment;
  }

  /** New for each run, which tells two instances with one name apart. */
  public UUID id() {
    return id;
  }

  /** The first call may block. The port is known only once the server has started. */
  public String name() {
    if (!given.isEmpty()) {
      return given;
    }
    String port = environment.getProperty("local.server.port");
    return port == null ? host.get() : host.get() + ":" + port;
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unresolved) {
      return Objects.requireNonNullElse(System.getenv("HOSTNAME"), "localhost");
    }
  }
}
