package broker

import (
	"crypto/tls"
	"crypto/x509"
	"os"
)

// config loads the files, for a server or a client. It is nil if none is named.
func (t TLS) config() (*tls.Config, error) {
	if t == (TLS{}) {
		return nil, nil
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if (t.Cert == "") != (t.Key == "") {
		return nil, refuse("a TLS certificate and its key go together; give both")
	}
	if t.Cert != "" {
		pair, err := tls.LoadX509KeyPair(t.Cert, t.Key)
		if err != nil {
			return nil, refuse("the TLS certificate %s with the key %s cannot be used: %v", t.Cert, t.Key, err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	if t.CA != "" {
		text, err := os.ReadFile(t.CA)
		if err != nil {
			return nil, refuse("the certificate authority cannot be read: %v", err)
		}
		trusted := x509.NewCertPool()
		if !trusted.AppendCertsFromPEM(text) {
			return nil, refuse("%s holds no certificate in PEM form", t.CA)
		}
		config.RootCAs, config.ClientCAs, config.ClientAuth = trusted, trusted, tls.RequireAndVerifyClientCert
	}
	return config, nil
}
