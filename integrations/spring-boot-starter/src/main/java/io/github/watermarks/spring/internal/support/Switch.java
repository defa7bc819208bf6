package io.github.watermarks.spring.internal.support;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * A condition on a boolean property. Boot's own compares the text with "true", so that "yes" or a
 * typing error would switch a feature off in silence.
 */
public abstract class Switch implements Condition {
  private final String name;
  private final boolean byDefault;

  private Switch(String name, boolean byDefault) {
    this.name = name;
    this.byDefault = byDefault;
  }

  @Override
  public final boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    Binder binder = Binder.get(context.getEnvironment());
    try {
      return Boolean.TRUE.equals(
          binder.bind("watermarks." + name, Boolean.class).orElse(byDefault));
    } catch (BindException noBoolean) {
      throw Settings.invalid(
          name, "true or false", binder.bind("watermarks." + name, String.class).get());
    }
  }

  /** The whole starter. */
  public static final class Enabled extends Switch {
    Enabled() {
      super("enabled", true);
    }
  }

  /** The gauges. */
  public static final class Gauges extends Switch {
    Gauges() {
      super("gauges.enabled", false);
    }
  }
}
