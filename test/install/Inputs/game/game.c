#include "deep water_pixel_ps_2_0.h"

#include <facet/facet.h>
#include <stdio.h>

int main(void) {
  facet_options *options = facet_options_create("arbfp1", "main");
  printf("tint is in c%d\n", deep_water_pixel_ps_2_0_tint_REGISTER);
  facet_options_destroy(options);
  return options ? 0 : 1;
}
