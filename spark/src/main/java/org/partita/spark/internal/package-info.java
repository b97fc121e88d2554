/** The task runner for Apache Spark. Not for users: select it with {@code runner = spark}. */
@NullMarked
package org.partita.spark.internal;

import org.jspecify.annotations.NullMarked;
