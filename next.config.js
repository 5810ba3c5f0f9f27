/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  turbopack: { root: import.meta.dirname },
};

export default config;
