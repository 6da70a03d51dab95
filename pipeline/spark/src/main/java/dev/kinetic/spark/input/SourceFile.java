package dev.kinetic.spark.input;

import java.util.Map;
import org.apache.hadoop.fs.FileStatus;

/**
 * One file of a user's population.
 *
 * @param pathColumns the values that its place in a folder gives to all its rows, by name
 */
record SourceFile(FileStatus status, Map<String, String> pathColumns) {}
