package dev.kinetic.core;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a member of a {@link Stable} type that is public only for Kinetic's other packages. */
@Documented
@Retention(RetentionPolicy.CLASS)
public @interface Internal {}
