package io.github.watermarks.spring.internal.request;

/** A bean that hears of each request, on the request's own thread. It must be quick. */
public interface RequestListener {
  void onEnd(Request request);
}
