/** FHIR observations that hold {@code SampledData}. */
@NullMarked
package org.rhythmdesk.io.fhir;

import org.jspecify.annotations.NullMarked;
