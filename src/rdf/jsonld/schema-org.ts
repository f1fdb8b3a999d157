// What `"@context": "https://schema.org"` means, for use without a network. This is no copy of schema.org's file,
// which lists every term: `@vocab` gives each the same IRI. Only the properties that read a text specially are named.
import type { JsonObject } from "../../json/value.js";

export const SCHEMA_ORG = "http://schema.org/";
export const SCHEMA_ORG_HTTPS = "https://schema.org/";

export const isSchemaOrgContext = (url: string): boolean =>
  /^https?:\/\/(www\.)?schema\.org(\/|\/docs\/jsonldcontext\.json(ld)?)?$/.test(url);

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The properties whose range has URL and not Text. The npm package schema-dts 2.1 lists the ranges. */
const ADDRESSES = words(`
  acquireLicensePage actionableFeedbackPolicy afterMedia archivedAt associatedDisease beforeMedia benefitsSummaryUrl
  codeRepository colleague colorSwatch constraintProperty contentUrl correctionsPolicy discussionUrl
  diseasePreventionInfo diseaseSpreadStatistics diversityPolicy diversityStaffingReport documentation downloadUrl
  duringMedia embedUrl ethicsPolicy gameLocation gettingTestedInfo hasDigitalProductPassport hasGS1DigitalLink hasMap
  hasMolecularFunction healthPlanMarketingUrl image inCodeSet inDefinedTermSet installUrl isBasedOn isBasedOnUrl
  isInvolvedInBiologicalProcess isLocatedInSubcellularLocation isPartOf labelDetails layoutImage license logo
  mainEntityOfPage map maps masthead merchantReturnLink missionCoveragePrioritiesPolicy newsUpdatesAndGuidelines
  noBylinesPolicy originalMediaLink paymentUrl prescribingInfo productReturnLink publicTransportClosuresInfo
  publishingPrinciples quarantineGuidelines relatedLink replyToUrl sameAs schoolClosuresInfo screenshot sdLicense
  season serviceUrl shippingSettingsLink significantLink significantLinks speakable target targetUrl thumbnailUrl
  tourBookingPage trackingUrl travelBans unnamedSourcesPolicy url usageInfo verificationFactCheckingPolicy webFeed
`);

/** Those whose range has Date and not Text. */
const DATES = words(`
  applicationStartDate auditDate availabilityEnds availabilityStarts birthDate commentTime dateCreated dateDeleted
  dateIssued dateModified datePosted datePublished dateRead dateVehicleFirstRegistered deathDate dissolutionDate
  endDate exceptDate expectedArrivalFrom expectedArrivalUntil expires foundingDate guidelineDate lastReviewed
  legislationDate legislationDateOfApplicability legislationDateVersion merchantReturnDays modelDate observationDate
  orderDate paymentDueDate previousStartDate priceValidUntil productionDate purchaseDate releaseDate
  scheduledPaymentDate scheduledTime sdDatePublished startDate uploadDate validFrom validThrough validUntil
  vehicleModelDate
`);

const W3 = "http://www.w3.org/";
const DC = "http://purl.org/dc/";
const PREFIXES = {
  brick: "https://brickschema.org/schema/Brick#",
  csvw: `${W3}ns/csvw#`,
  dc: `${DC}elements/1.1/`,
  dcam: `${DC}dcam/`,
  dcat: `${W3}ns/dcat#`,
  dcmitype: `${DC}dcmitype/`,
  dct: `${DC}terms/`,
  dcterms: `${DC}terms/`,
  dctype: `${DC}dcmitype/`,
  doap: "http://usefulinc.com/ns/doap#",
  foaf: "http://xmlns.com/foaf/0.1/",
  odrl: `${W3}ns/odrl/2/`,
  org: `${W3}ns/org#`,
  owl: `${W3}2002/07/owl#`,
  prof: `${W3}ns/dx/prof/`,
  prov: `${W3}ns/prov#`,
  qb: "http://purl.org/linked-data/cube#",
  rdf: `${W3}1999/02/22-rdf-syntax-ns#`,
  rdfs: `${W3}2000/01/rdf-schema#`,
  schema: SCHEMA_ORG,
  sh: `${W3}ns/shacl#`,
  skos: `${W3}2004/02/skos/core#`,
  sosa: `${W3}ns/sosa/`,
  ssn: `${W3}ns/ssn/`,
  time: `${W3}2006/time#`,
  vann: "http://purl.org/vocab/vann/",
  void: "http://rdfs.org/ns/void#",
  xsd: `${W3}2001/XMLSchema#`,
};

const typed = (names: string[], type: string): JsonObject =>
  Object.fromEntries(names.map((name) => [name, { "@id": SCHEMA_ORG + name, "@type": type }]));

export const SCHEMA_ORG_TERMS: JsonObject = {
  "@vocab": SCHEMA_ORG,
  id: "@id",
  type: "@type",
  HTML: `${PREFIXES.rdf}HTML`,
  ...PREFIXES,
  ...typed(ADDRESSES, "@id"),
  ...typed(DATES, `${SCHEMA_ORG}Date`),
};

/** Whether schema.org reads a text under this property as an IRI. */
export const holdsAddress = (predicate: string): boolean =>
  [SCHEMA_ORG, SCHEMA_ORG_HTTPS].some(
    (it) => predicate.startsWith(it) && ADDRESSES.includes(predicate.slice(it.length)),
  );
