import { serve } from "./serve.ts";

console.log(`The playground is at ${(await serve(Number(process.env.PORT ?? 8000))).address}`);
