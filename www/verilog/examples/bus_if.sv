interface bus_if;
  bus_pkg::request_t request;
  logic              full;
  logic [7:0]        data;

  modport server (input request, output full, data);
endinterface
