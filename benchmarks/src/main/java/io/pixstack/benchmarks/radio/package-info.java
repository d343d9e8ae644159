/**
 * Stations on real modems, beside Dire Wolf's own connected mode. Every trial has a new bench and new stations, so
 * that no route, estimate or queue carries over and trials can run side by side.
 */
@NullMarked
package io.pixstack.benchmarks.radio;

import org.jspecify.annotations.NullMarked;
