import { testHalfOfTheSchedules } from "./property.ts";

testHalfOfTheSchedules(1);
